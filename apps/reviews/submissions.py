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
from apps.archives.tables import Part
from apps.common.api import Conflict
from apps.common.findings import Finding
from apps.common.progress import counted, moment_taken
from apps.common.tokens import digest
from apps.projects.edits import Edit
from apps.projects.models import Study
from apps.projects.moments import one_moment
from apps.reports.anonymity.names import without_addresses
from apps.reports.anonymity.veil import names_in
from apps.reports.builder import BUILT, build_report
from apps.reports.contents import Preset
from apps.reports.findings import study_findings
from apps.reports.models import ReportText
from apps.reports.outputs import render
from apps.reports.title_block import word_template
from apps.reviews import frozen
from apps.reviews.models import Decision, FrozenFile, Outcome, Revision
from apps.reviews.status import latest_revision, set_status, why_not_decide
from hra_core import __version__
from hra_core.reports import model
from hra_core.reports.model import Report
from hra_core.reports.times import moment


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


def titled(report: Report, revision: Revision, decision: Decision | None, zone: str = "") -> Report:
    """With the revision's number, signatures and decision on its title page."""
    zone = zone or report.time_zone
    steps = [(_("Submitted"), revision.author, revision.at, "")]
    if decision:
        # A report from before the presets printed no note, and its link must not begin to.
        note = decision.note if report.extent else ""
        if report.names_hidden:
            written = ReportText.objects.filter(study=revision.study_id).first() or ReportText()
            note = names_in(revision.study, written).replace(note)
        steps.append((str(decision), decision.author, decision.at, note))
    page = model.Revision(
        number=revision.number,
        status=str(decision) if decision else _("Submitted for review"),
        approvals=tuple(
            model.Approval(
                action=action,
                name=without_addresses(name) if report.names_hidden else name,
                date=moment(at, zone),
                note=note,
            )
            for action, name, at, note in steps
        ),
    )
    return report.model_copy(update={"revision": page, "time_zone": zone})


def _rendered(study: Study, report: Report, stem: str) -> frozen.Files:
    template = word_template(study)
    forms = counted(frozen.FORMS, BUILT, 0.95)
    return {f"{stem}.{form}": render(report, form, "", template) for form in forms}


def _next_number(study: Study) -> int:
    last = latest_revision(study)
    return last.number + 1 if last else 1


def freeze(
    study: Study,
    user: User,
    note: str = "",
    findings_seen: str = "",
    preset: str = Preset.FULL,
    time_zone: str = "UTC",
) -> Submission:
    with one_moment():
        study.refresh_from_db()
        moment_taken.send(None, mark=study.updated_at.isoformat())
        inputs = document_of(study, (Part.INPUTS, Part.RUNS))
        report = build_report(study, preset, time_zone)
        findings = recorded_findings(study_findings(study))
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
        **_rendered(study, report, "submitted"),
    }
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
    files, then = submission.files, frozen.report_of(old)
    now = Report.model_validate_json(files[frozen.REPORT])
    return (
        old.software_version == submission.revision.software_version
        and then is not None
        and then.extent == now.extent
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
    _require_open(revision, user, outcome)
    decision = Decision(
        study_id=revision.study_id,
        revision_id=revision.pk,
        outcome=outcome,
        note=note,
        author=str(user),
        at=timezone.now(),
    )
    files: frozen.Files = {}
    if report := frozen.report_of(revision):
        stem = "approved" if outcome == Outcome.APPROVED else "decided"
        files = _rendered(revision.study, titled(report, revision, decision), stem)
    elif outcome == Outcome.APPROVED:
        raise Conflict(_("This software cannot sign that revision. Submit the study again."))
    decision.digest = frozen.decision_digest(decision, revision, files)
    return Verdict(decision, files)


def decide(edit: Edit, user: User, verdict: Verdict) -> Revision:
    revision = Revision.objects.get(pk=verdict.decision.revision_id)
    _require_open(revision, user, verdict.decision.outcome)
    summaries = {
        Outcome.APPROVED: _("Approved revision %d"),
        Outcome.CHANGES_REQUESTED: _("Asked for changes to revision %d"),
        Outcome.WITHDRAWN: _("Withdrew revision %d"),
    }
    edit.log(summaries[Outcome(verdict.decision.outcome)] % revision.number)
    revision.decision = edit.create(verdict.decision)
    _store_files(revision, verdict.files)
    set_status(edit.study)
    return revision


def _require_open(revision: Revision, user: User, outcome: str) -> None:
    if cause := why_not_decide(revision):
        raise Conflict(cause)
    if outcome == Outcome.WITHDRAWN:
        if revision.user_id != user.pk:
            raise PermissionDenied(_("Only whoever submitted a revision can withdraw it."))
    elif revision.user_id == user.pk:
        raise PermissionDenied(_("You submitted this revision, so someone else must review it."))


def _store_files(revision: Revision, files: frozen.Files) -> None:
    for name, content in files.items():
        FrozenFile.objects.create(
            study_id=revision.study_id, revision=revision, name=name, content=content
        )
