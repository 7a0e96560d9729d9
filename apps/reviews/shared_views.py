"""What a read-only link shows: one revision's report, and nothing else of its study."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from apps.common.tokens import digest
from apps.reviews import frozen, submissions
from apps.reviews.downloads import report_download
from apps.reviews.models import ReadingLink


@require_safe
def shared_revision(request: HttpRequest, secret: str, form: str = "") -> HttpResponse:
    links = ReadingLink.objects.filter(study__deleted_at=None).select_related("revision__decision")
    link = links.filter(digest=digest(secret)).first()
    if link is None:
        # The same for revoked, deleted and never made.
        response = render(request, "reviews/dead_link.html", status=404)
    elif form and form not in frozen.FORMS:
        raise Http404
    else:
        revision, report = link.revision, frozen.report_of(link.revision)
        if form:
            # Not the study's present name, which is no part of the revision.
            response = report_download(revision, form, report.title if report else "")
        else:
            signed = report and submissions.titled(report, revision, revision.decided)
            context = {"revision": revision, "report": signed}
            response = render(request, "reviews/shared.html", context)
    response["Referrer-Policy"] = "no-referrer"
    response["X-Robots-Tag"] = "noindex"
    return response
