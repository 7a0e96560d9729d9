"""Submitting a revision, and deciding on one.

Each has two steps. Files are rendered first, while the study stays open to others; they are then
stored in one write, unless another submission or decision has come between.
"""

from collections.abc import Iterable
from typing import NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework.exceptions import PermissionDenied

from apps.accounts.models import User
from apps.archives.container import pack, unpack
from apps.archives.exports import document_of
from apps.archives.runs import archived_runs
from apps.archives.tables import Part
from apps.common.api import Conflict
from apps.common.findings import Finding
from apps.common.stored_names import stored_name
from apps.common.tokens import digest
from apps.projects.edits import Edit, editing
from apps.projects.models import Study
from apps.reports.builder import build_report
from apps.reports.findings import study_findings
from apps.reports.outputs import render
from apps.reviews import frozen
from apps.reviews.models import Decision, FrozenFile, Outcome, Revision
from apps.reviews.status import latest_revision, set_status, why_not_decide
from apps.runs.models import Run
from hra_core import __version__
from hra_core.reports import model
from hra_core.reports.model import Report


class Submission(NamedTuple):
    revision: Revision
    files: frozen.Files


class Verdict(NamedTuple):
    decision: Decision
    files: frozen.Files


def recorded_findings(findings: Iterable[Finding]) -> list[frozen.RecordedFinding]:
    return [
        frozen.RecordedFinding.model_validate(
            {
                "kind": finding.kind,
                "text": str(finding.text),
                "places": [
                    f"{p.number} {p.name}".strip() + (f": {p.detail}" if p.detail else "")
                    for p in finding.places
                ],
                "more": finding.more,
            }
        )
        for finding in findings
    ]


def findings_mark(findings: list[frozen.RecordedFinding]) -> str:
    return digest(frozen.FINDING_LIST.dump_json(findings).decode())[:16]


def titled(report: Report, revision: Revision, decision: Decision | None) -> Report:
    """With the revision's number and signatures on its title page."""
    steps = [(_("Submitted"), revision.author, revision.at)]
    steps += [(str(decision), decision.author, decision.at)] if decision else []
    page = model.Revision(
        number=revision.number,
        status=str(decision) if decision else _("Submitted for review"),
        approvals=tuple(
            model.Approval(action=action, name=name, date=f"{at:%Y-%m-%d}")
            for action, name, at in steps
        ),
    )
    return report.model_copy(update={"revision": page})


def _next_number(study: Study) -> int:
    last = latest_revision(study)
    return last.number + 1 if last else 1


def freeze(study: Study, user: User, note: str = "", findings_seen: str = "") -> Submission:
    with editing(study, user):  # Writes wait, so that the results are those of these inputs.
        study.refresh_from_db()
        inputs = document_of(study, (Part.INPUTS, Part.RUNS))
        report, findings = build_report(study), recorded_findings(study_findings(study))
        # A run that ends waits for no lock.
        finished = archived_runs(Run.objects.filter(study=study)).count()
        if finished != len(inputs.tables[stored_name(Run)]):
            raise Conflict(_("A run has just finished. Look at its result, then submit again."))
        number = _next_number(study)
    if findings_seen and findings_seen != findings_mark(findings):
        raise Conflict(_("The findings have changed since you saw them. Reload, and look again."))
    revision = Revision(
        study=study,
        number=number,
        note=note,
        author=str(user),
        user=user,
        at=timezone.now(),
        software_version=__version__,
    )
    report = titled(report, revision, None)
    files = {
        frozen.INPUTS: pack(inputs),
        frozen.REPORT: report.model_dump_json().encode(),
        frozen.RESULTS: frozen.RESULT_LIST.dump_json(frozen.results_in(report)),
        frozen.FINDINGS: frozen.FINDING_LIST.dump_json(findings),
    } | {f"submitted.{form}": render(report, form) for form in frozen.FORMS}
    revision.digest = frozen.revision_digest(revision, files)
    return Submission(revision, files)


def same_in_review(submission: Submission) -> Revision | None:
    """The revision that waits for its decision, if this submission would only repeat it."""
    new, last = submission.revision, latest_revision(submission.revision.study_id)
    if not last or why_not_decide(last) or not _holds_the_same(last, submission):
        return None
    if new.user_id != last.user_id:
        cause = _("Someone else has submitted the same, as revision %d. Reload to see it.")
        raise Conflict(cause % last.number)
    if new.note not in ("", last.note):
        cause = _(
            "Nothing has changed since revision %d, which is still in review. "
            "To add to its note, write a comment on it."
        )
        raise Conflict(cause % last.number)
    return last


def _holds_the_same(old: Revision, submission: Submission) -> bool:
    """Other software may give other results for the same inputs, or be unable to sign the old."""
    files = submission.files
    return (
        old.software_version == submission.revision.software_version
        and frozen.report_of(old) is not None
        and all(frozen.file_of(old, n) == files[n] for n in (frozen.RESULTS, frozen.FINDINGS))
        and unpack(frozen.file_of(old, frozen.INPUTS)).tables == unpack(files[frozen.INPUTS]).tables
    )


def submit(edit: Edit, submission: Submission) -> Revision:
    revision = submission.revision
    if revision.number != _next_number(edit.study):
        raise Conflict(_("Someone else has just submitted a revision. Reload to see it."))
    edit.log(_("Submitted revision %d") % revision.number)
    _store_files(edit.create(revision), submission.files)
    set_status(edit.study)
    return revision


def draw_up(revision: Revision, user: User, outcome: str, note: str = "") -> Verdict:
    _require_open(revision, user)
    decision = Decision(
        study_id=revision.study_id,
        revision_id=revision.pk,
        outcome=outcome,
        note=note,
        author=str(user),
        at=timezone.now(),
    )
    files = {}
    if outcome == Outcome.APPROVED:
        if (report := frozen.report_of(revision)) is None:
            raise Conflict(_("This software cannot sign that revision. Submit the study again."))
        signed = titled(report, revision, decision)
        files = {f"approved.{form}": render(signed, form) for form in frozen.FORMS}
    decision.digest = frozen.decision_digest(decision, revision, files)
    return Verdict(decision, files)


def decide(edit: Edit, user: User, verdict: Verdict) -> Revision:
    revision = Revision.objects.get(pk=verdict.decision.revision_id)
    _require_open(revision, user)
    approved = verdict.decision.outcome == Outcome.APPROVED
    summary = _("Approved revision %d") if approved else _("Asked for changes to revision %d")
    edit.log(summary % revision.number)
    revision.decision = edit.create(verdict.decision)
    _store_files(revision, verdict.files)
    set_status(edit.study)
    return revision


def _require_open(revision: Revision, user: User) -> None:
    if cause := why_not_decide(revision):
        raise Conflict(cause)
    if revision.user_id == user.pk:
        raise PermissionDenied(_("You submitted this revision, so someone else must review it."))


def _store_files(revision: Revision, files: frozen.Files) -> None:
    for name, content in files.items():
        FrozenFile.objects.create(
            study_id=revision.study_id, revision=revision, name=name, content=content
        )
