"""What a user sees of a study, with nothing in it that depends on ids."""

import re
import threading
from collections import Counter
from html import unescape

from apps.runs.models import Run
from apps.runs.supervisor import carry_out
from tests.apps.failure_events.sheets import Worksheet

# Scripts and attributes hold ids, and an attribute may hold a “>”.
_MARKUP = re.compile(r'<script.*?</script>|<(?:"[^"]*"|[^">])*>', re.DOTALL)


class SyntheticSample(Worksheet):
    """The worksheet of that name in the cavity flooding example."""

    def __init__(self, study):
        [row] = [row for row in study.all("quantifications/") if row["name"] == "synthetic sample"]
        self.study, self.id, self.path = study, row["id"], f"quantifications/{row['id']}/"


def finish_runs():
    for run in Run.objects.filter(status="queued").order_by("id"):
        carry_out(run.pk, threading.Event())


def figures(get):
    """The numbers that the API gives. `get` takes a path under the study."""

    def listed(route):
        return get(f"{route}/?page_size=10000")["results"]

    found = {
        f"task {task['number']}": [task["probability"], task["low"], task["high"]]
        for task in listed("cream-results")
    }
    for number, row in enumerate(listed("comparisons"), 1):
        result = get(f"comparisons/{row['id']}/weights/")["result"]
        weights = sorted(result["weights"].items()) if result else []
        found[f"comparison {number}"] = [weight for _label, weight in weights]
    for number, row in enumerate(listed("quantifications"), 1):
        result = get(f"quantifications/{row['id']}/result/")
        found[f"quantification {number}"] = [result["mean"], result["probability"]]
    for tree in get("trees/")["results"]:
        found[tree["key"]] = [tree["value"]]
    return found


def pages(study, each=30, skip=()):
    """The text of every page that links lead to, but only `each` of those that are alike."""
    starts = [study.pages + path for path in ("", "report/", "review/", "archive/")]
    waiting = [url for url in starts if not any(part in url for part in skip)]
    seen, alike, texts = set(waiting), Counter(), []
    for url in waiting:
        response = study.client.get(url, follow=True)
        assert response.status_code == 200, url
        if "html" not in response["Content-Type"]:
            continue
        text = " ".join(unescape(_MARKUP.sub(" ", response.content.decode())).split())
        texts.append((re.sub(r"\d+", "N", url), text))
        for link in re.findall(r'(?:href|hx-get)="([^"#]+)', response.content.decode()):
            link = unescape(url.partition("?")[0] + link if link.startswith("?") else link)
            shape = re.sub(r"\d+|(?<=\bof=)[^&]*|(?<=model=)[^&]*", "N", link)
            wanted = link.startswith(study.pages) and not any(part in link for part in skip)
            if wanted and link not in seen and alike[shape] < each:
                seen.add(link)
                alike[shape] += 1
                waiting.append(link)
    return texts
