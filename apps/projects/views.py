from typing import Any

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe
from rest_framework.exceptions import ValidationError

from apps.accounts.authentication import signed_in
from apps.projects.models import Role, Status, Study, Team
from apps.projects.query_strings import read_query
from apps.projects.study_list import StudySearch, last_activity, listed_studies


@login_required
@require_safe
def studies(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    search: dict[str, Any] = {}
    problems = None
    try:
        search = read_query(StudySearch, request.GET)
    except ValidationError as error:
        problems = error.detail
    page = Paginator(listed_studies(user, **search), 50).get_page(request.GET.get("page"))
    activity = last_activity(list(page))
    context: dict[str, Any] = {
        "page": page,
        "rows": [(study, Role(study.role).label, activity.get(study.pk)) for study in page],
        "search": search,
        "problems": problems,
        "statuses": [("", _("Any status")), *Status.choices],
        "teams": [("", _("Any or none")), *Team.objects.visible_to(user).values_list("pk", "name")],
        "homes": [
            ("", _("No team")),
            *Team.objects.taking_studies_from(user).values_list("pk", "name"),
        ],
        "deleted": Study.objects.restorable_by(user),
    }
    return render(request, "projects/studies.html", context, status=400 if problems else 200)
