from collections import defaultdict
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from apps.common.serializers import read_id
from apps.common.time_zones import readers_zone
from apps.projects.access import study_page
from apps.projects.models import Study
from apps.reports.builder import build_report
from apps.reports.contents import Preset
from apps.reports.findings import study_findings
from apps.reviews import frozen, status, submissions
from apps.reviews.comparison import Comparison
from apps.reviews.items import find_item, read_key
from apps.reviews.models import Revision
from apps.reviews.names_shown import names_warning
from apps.reviews.threads import Thread, threads_of
from hra_core import __version__
from hra_core.errors import InputError
from hra_core.reports.model import Report

_CHANGES_A_PAGE = 100


def _revisions(study: Study) -> Any:
    return Revision.objects.filter(study=study).select_related("decision")


@study_page
def review(request: HttpRequest, study: Study) -> HttpResponse:
    revisions, threads = list(_revisions(study)), threads_of(study)
    latest, findings = next(iter(revisions), None), study_findings(study)
    context = {
        "study": study,
        "revisions": [(revision, status.state_of(revision)) for revision in revisions],
        "latest": latest,
        "state": latest and status.state_of(latest),
        "changed": latest and status.changed_since(study, latest),
        "next_number": len(revisions) + 1,
        "findings": findings,
        "findings_mark": submissions.findings_mark(submissions.recorded_findings(findings)),
        "open_threads": [thread for thread in threads if not thread.first.resolved_by],
        "resolved_threads": [thread for thread in threads if thread.first.resolved_by],
        "may_comment": status.may_comment(study),
        "may_withdraw": _may_withdraw(request, study, latest),
        "presets": Preset.choices,
    }
    return render(request, "reviews/review.html", context)


def _may_withdraw(request: HttpRequest, study: Study, revision: Revision | None) -> bool:
    is_own = revision is not None and revision.user == request.user and study.can_edit
    return bool(revision and is_own and not status.why_not_decide(revision))


@study_page
def item_comments(request: HttpRequest, study: Study, key: str) -> HttpResponse:
    """Mostly seen in the drawer. An item that has been deleted keeps its threads."""
    given = request.GET.get("revision")
    item, threads = find_item(study, key), threads_of(study, item=key) if read_key(key) else []
    if not (item or threads):
        raise Http404(_("The study has no such item. It may have been deleted."))
    if item and "edit" in request.GET:
        return redirect(item.url)
    context = {
        "study": study,
        "key": key,
        "item": item,
        "title": item.title if item else threads[-1].first.part_title,
        "threads": threads,
        "open_count": sum(not thread.first.resolved_by for thread in threads),
        "revision": get_object_or_404(_revisions(study), pk=read_id(given)) if given else None,
        "may_comment": status.may_comment(study),
        "stays": True,
        "is_first": not threads,
    }
    return render(request, "reviews/item.html", context)


def _with_comments(study: Study, report: Report | None) -> dict[str, Any]:
    threads, by_part = threads_of(study), defaultdict[str, list[Thread]](list)
    keys = {part.key for part in report.parts()} if report else set()
    for thread in threads:
        by_part[thread.first.part if thread.first.part in keys else ""].append(thread)
    return {
        "study": study,
        "report": report,
        "threads": dict(by_part),
        "unplaced": by_part[""],
        "open_count": sum(not thread.first.resolved_by for thread in threads),
        "may_comment": status.may_comment(study),
        "hook": "reviews/part_comments.html",
    }


@study_page
def working_copy(request: HttpRequest, study: Study) -> HttpResponse:
    report = build_report(study, zone=readers_zone(request))
    context = _with_comments(study, report) | {"linked": True}
    return render(request, "reviews/working_copy.html", context)


@study_page
def revision(request: HttpRequest, study: Study, revision_id: int) -> HttpResponse:
    shown = get_object_or_404(_revisions(study), pk=revision_id)
    report, changed = frozen.report_of(shown), status.changed_since(study, shown)
    signed = report and submissions.titled(report, shown, shown.decided, readers_zone(request))
    context = _with_comments(study, signed) | {
        # An imported report holds another server's ids.
        "takes_comments": not shown.imported,
        "may_withdraw": _may_withdraw(request, study, shown),
        "names_warning": names_warning(shown),
        "revision": shown,
        "state": status.state_of(shown),
        "why_not": status.why_not_decide(shown),
        "may_review": status.may_review(study),
        "is_author": shown.user == request.user,
        "changed": changed,
        # A link leads to the live working, which is this revision's only while nothing differs.
        "linked": not (changed or shown.imported) and shown.software_version == __version__,
        "previous": _revisions(study).filter(number__lt=shown.number).first(),
        "findings": frozen.findings_of(shown),
        "links": shown.links.all(),
    }
    return render(request, "reviews/revision.html", context)


@study_page
def compare(request: HttpRequest, study: Study) -> HttpResponse:
    """`from` and `to` are revisions' ids. With no `to`, against the study as it is now."""
    revisions = _revisions(study)
    old, new = (
        get_object_or_404(revisions, pk=read_id(given)) if given else None
        for given in (request.GET.get("from"), request.GET.get("to"))
    )
    old, choices = old or revisions.first(), [(each.pk, str(each)) for each in revisions]
    context: dict[str, Any] = {
        "study": study,
        "old": old,
        "new": new,
        "choices": choices,
        "later_choices": [("", _("The study now")), *choices],
    }
    try:
        comparison = old and Comparison(study, old, new)
    except InputError as error:
        context["unreadable"] = error.problems
    else:
        if comparison:
            inputs = Paginator(comparison.changed_rows, _CHANGES_A_PAGE)
            results = Paginator(comparison.changed_results, _CHANGES_A_PAGE)
            page = inputs.get_page(request.GET.get("page"))
            context |= {
                "comparison": comparison,
                "page": page,
                "inputs": [comparison.in_words(*row) for row in page],
                "results": results.get_page(request.GET.get("results")),
            }
    return render(request, "reviews/compare.html", context)
