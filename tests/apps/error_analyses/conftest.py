from base64 import b64encode
from pathlib import Path

import pytest

from tests.apps.reports.conftest import example
from tests.clients import StudyClient

__all__ = ["example"]

INPUTS = Path(__file__).parents[2] / "inputs"


def bring(study, kind, content, status=201, **more):
    content = content.encode() if isinstance(content, str) else content
    return study.post("imports/", status, kind=kind, file=b64encode(content).decode(), **more)


def findings(study):
    return [row["text"] for row in study.all("findings/")]


def started(api, purpose, **more):
    made = api.post("/api/v1/studies/", {"name": "A job", "purpose": purpose, **more})
    return StudyClient(api, made.json()["id"])


@pytest.fixture
def pumps(api):
    study = started(api, "task_analysis")
    bring(study, "tasks", (INPUTS / "procedure.docx").read_bytes())
    return study
