"""The review's actions, through the API."""

FORMS = ("html", "pdf", "docx", "xlsx")


def submit(study, status=201, **values):
    return study.post("revisions/", status, **values)["id"]


def decide(study, revision, outcome="approved", status=200, **values):
    return study.post(f"revisions/{revision}/decide/", status, outcome=outcome, **values)


def file(study, revision, name):
    response = study.client.get(f"{study.url}revisions/{revision}/{name}")
    assert response.status_code == 200
    return response.content


def everything_in(study, revision):
    """All that a reader can get of it, without what differs from server to server."""
    record = study.get(f"revisions/{revision}/")
    return {
        "record": {name: v for name, v in record.items() if name not in ("id", "imported")},
        "results": study.get(f"revisions/{revision}/results/"),
        "inputs": file(study, revision, "archive/"),
    } | {form: file(study, revision, f"report.{form}") for form in FORMS}


def numbers(study, revision):
    results = study.get(f"revisions/{revision}/results/")["results"]
    return {result["label"]: result["number"] for result in results}
