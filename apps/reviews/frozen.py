"""What a revision's files are, how they are read, and the digests that seal them."""

import json
from collections.abc import Mapping
from datetime import UTC, datetime
from hashlib import sha256
from typing import Literal

from pydantic import BaseModel, ConfigDict, TypeAdapter, ValidationError

from apps.reviews.models import Decision, FrozenFile, Outcome, Revision
from hra_core.reports.model import Report, Result

FORMS = ("pdf", "docx", "xlsx", "html")
INPUTS, REPORT = "inputs.hra.zip", "report.json"
# In forms of their own, which stay readable when the report's model moves on.
RESULTS, FINDINGS = "results.json", "findings.json"
AT_SUBMISSION = (INPUTS, REPORT, RESULTS, FINDINGS, *(f"submitted.{form}" for form in FORMS))
AT_APPROVAL = tuple(f"approved.{form}" for form in FORMS)
AT_ANOTHER_DECISION = tuple(f"decided.{form}" for form in FORMS)

Files = Mapping[str, bytes]


class Recorded(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, strict=True)


class RecordedResult(Recorded):
    key: str
    label: str
    number: float | None
    is_probability: bool = True


class RecordedFinding(Recorded):
    kind: Literal["problem", "missing", "note"]
    text: str
    places: list[str]
    more: int


RESULT_LIST = TypeAdapter(list[RecordedResult])
FINDING_LIST = TypeAdapter(list[RecordedFinding])


def file_of(revision: Revision, name: str) -> bytes:
    return bytes(FrozenFile.objects.get(revision=revision, name=name).content)


def issued_file(revision: Revision, form: str) -> bytes:
    """Once it is decided on, the copy whose title page says so, if one was made."""
    later = revision.files.filter(name__in=(f"approved.{form}", f"decided.{form}")).first()
    return bytes(later.content) if later else file_of(revision, f"submitted.{form}")


def issued_with(decision: Decision, files: Files) -> tuple[str, ...]:
    """The first release made files only for an approval."""
    if decision.outcome == Outcome.APPROVED:
        return AT_APPROVAL
    return () if files.keys().isdisjoint(AT_ANOTHER_DECISION) else AT_ANOTHER_DECISION


def results_of(revision: Revision) -> list[RecordedResult]:
    return RESULT_LIST.validate_json(file_of(revision, RESULTS))


def recorded(result: Result) -> RecordedResult:
    return RecordedResult(
        key=result.key,
        label=result.label,
        number=result.number,
        is_probability=result.style == "probability",
    )


def results_in(report: Report) -> list[RecordedResult]:
    return list(map(recorded, report.results))


def findings_of(revision: Revision) -> list[RecordedFinding]:
    return FINDING_LIST.validate_json(file_of(revision, FINDINGS))


def report_of(revision: Revision) -> Report | None:
    """None if this software cannot read it. The rendered files are there all the same."""
    try:
        return Report.model_validate_json(file_of(revision, REPORT))
    except ValidationError:
        return None


def revision_digest(revision: Revision, files: Files) -> str:
    facts = [revision.number, revision.author, revision.note, revision.software_version]
    return _digest(facts, revision.at, {name: files[name] for name in AT_SUBMISSION})


def decision_digest(decision: Decision, revision: Revision, files: Files) -> str:
    facts = [revision.digest, decision.outcome, decision.author, decision.note]
    names = issued_with(decision, files)
    return _digest(facts, decision.at, {name: files[name] for name in names})


def _digest(facts: list[object] | list[str], at: datetime, files: Files) -> str:
    """Part of the archive's format, so the recipe in docs/reference/archive.md never changes."""
    hashes = {name: sha256(content).hexdigest() for name, content in files.items()}
    sealed = [*facts, at.astimezone(UTC).isoformat(timespec="microseconds"), hashes]
    return sha256(json.dumps(sealed, sort_keys=True, separators=(",", ":")).encode()).hexdigest()
