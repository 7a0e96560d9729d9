"""Asks a release about its own database, and notes each request with the answer that it gave."""

import re
from html import unescape

from tests.releases.studies import API, row_routes

_UNDER_A_STUDY = API + "studies/{study_id}/"
_ROWS_OF = {"cream-results": "tasks", "panel-results": "tasks"}
_QUESTIONS = ("probabilities", "gates", "cut-sets", "importance", "dependence", "uncertainty")


class Recording(list):
    def __init__(self, visitor):
        self.visitor = visitor

    def send(self, method, path, body=None, sender="owner"):
        """A refusal promises nothing, and is left out."""
        answer = self.visitor.send(method, path, body, sender)
        if answer.status < 300:
            request = {"method": method, "path": path, "body": body, "sender": sender}
            self.append({"request": request, "status": answer.status, "value": answer.value})
        return answer

    def get(self, path, sender="owner"):
        return self.send("GET", path, None, sender).value


def _results(visitor, schema, studies):
    """Every route that reads JSON, but for single rows, which their lists hold."""
    asked = Recording(visitor)
    for route in ("studies/", "teams/"):
        asked.get(API + route)
    for path, methods in schema["paths"].items():
        route = path.removeprefix(_UNDER_A_STUDY)
        gives = methods.get("get", {}).get("responses", {}).get("200", {}).get("content", {})
        if route == path or "application/json" not in gives or route.startswith("history/"):
            continue
        listed, of_a_row, rest = route.partition("/{id}/")
        for study in studies:
            if not of_a_row:
                asked.get(study.url + route)
            elif rest or listed in (*_ROWS_OF, "runs"):
                rows = study.rows(_ROWS_OF.get(listed, listed))
                for row in rows[:2] if listed in _ROWS_OF else rows:
                    asked.get(f"{study.url}{listed}/{row['id']}/{rest}")
    for question in _QUESTIONS:
        asked.get(f"{studies[0].url}trees/answer/?question={question}")
    return asked


def _history(visitor, studies):
    asked, pages, seen = Recording(visitor), {}, set()
    for study in studies:
        entries = asked.get(f"{study.url}history/")["results"]
        for person in ("team", "experts", entries[0]["user"]):
            asked.get(f"{study.url}history/?person={person}&page_size=3")
        for entry in entries:
            for change in entry["changes"]:
                if change["model"] not in seen:
                    seen.add(change["model"])
                    kind = f"history/?model={change['model']}"
                    item = f"{kind}&id={change['object_id']}"
                    asked.get(f"{study.url}{kind}&page_size=2")
                    asked.get(study.url + item)
                    for query in (item, f"history/?entry={entry['id']}"):
                        page = visitor.page(path := f"/studies/{study.id}/{query}")
                        if page.status == 200 and entry["summary"] in text_of(page):
                            pages[path] = entry["summary"]
    return asked, pages


def text_of(page):
    return " ".join(unescape(re.sub(r"<[^>]+>", "", page.content.decode())).split())


def _pages(visitor, studies):
    """One address of each shape that links lead to, as someone might have bookmarked it."""
    waiting, shapes, found = [f"/studies/{study.id}/" for study in studies], set(), []
    for path in waiting:
        if (page := visitor.page(path)).status == 200 and page.media_type == "text/html":
            found.append(path)
            for link in re.findall(r'href="(/studies/[^"#]+)', page.content.decode()):
                shape = re.sub(r"\d+|(?<==)[^&]*", "N", link := unescape(link))
                if shape not in shapes and link not in waiting:
                    shapes.add(shape)
                    waiting.append(link)
    return found


def _undoing(visitor, schema, studies):
    """Takes back each deletion and edit, then restores each edit from its old entry."""
    asked = Recording(visitor)
    for study in studies:
        for entry in reversed([entry for _path, entry in study.edits] + study.deletions):
            asked.send("POST", f"{study.url}history/{entry}/undo/", {})
        for route in row_routes(schema):
            if study.rows(route):
                asked.get(f"{study.url}{route}/")
        for path, entry in study.edits:
            row = visitor.send("GET", path).value
            for change in study.get(f"history/{entry}/")["changes"][:1]:
                item = {"model": change["model"], "id": row["id"], "version": row["version"]}
                asked.send("POST", f"{study.url}history/{entry}/restore/", item)
                asked.get(path)
    return asked


def record(visitor, schema, finished, edited, links):
    """The reads come first, so that they are of the database as it is kept."""
    visitor.sign_in()
    found = {"results": _results(visitor, schema, finished), "pages": _pages(visitor, finished)}
    found["history"], found["history_pages"] = _history(visitor, [*edited, *finished])

    found["files"] = files = Recording(visitor)
    files.get(f"{links['revision']}archive/")
    for form in ("html", "pdf", "docx", "xlsx"):
        files.get(f"{links['revision']}report.{form}")
    files.get(f"{links['read_only_link']}report.pdf", None)
    assert len(files) == 6

    found["runs"] = runs = Recording(visitor)
    for path, body in (order for study in finished for order in study.orders):
        assert runs.send("POST", path, body).value["status"] == "done"

    found["expert"] = expert = Recording(visitor)
    expert.get(f"{API}questionnaire/", "expert")
    expert.send("POST", f"{API}questionnaire/answers/", links["expert_answers"], "expert")
    expert.get(f"{API}questionnaire/", "expert")
    assert len(expert) == 3

    found["undoing"] = _undoing(visitor, schema, edited)
    return found | {"credentials": visitor.credentials, "links": links}
