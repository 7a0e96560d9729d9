from typing import Any

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe
from rest_framework.exceptions import ValidationError

from apps.accounts.authentication import signed_in
from apps.projects.access import study_page
from apps.projects.models import Purpose, Role, Status, Study, Team
from apps.projects.pages import OF_PURPOSE, PAGES, fixed_pages, holding_data
from apps.projects.query_strings import read_query
from apps.projects.study_list import StudySearch, last_activity, listed_studies

_ABOUT = {
    Purpose.TASK_ANALYSIS.value: gettext_lazy(
        "From a procedure to errors and actions, with no numbers."
    ),
    Purpose.CREAM.value: gettext_lazy("A probability for each step, from rated conditions."),
    Purpose.PLANT_MODEL.value: gettext_lazy("Failure events, trees, and what to fix first."),
    Purpose.INCIDENT.value: gettext_lazy("From what was seen, back to its causes."),
}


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
        "purposes": [(key, label, _ABOUT[key]) for key, label in Purpose.choices],
        "deleted": Study.objects.restorable_by(user),
    }
    return render(request, "projects/studies.html", context, status=400 if problems else 200)


@study_page
def start(request: HttpRequest, study: Study) -> HttpResponse:
    return redirect(OF_PURPOSE[study.purpose][0], study.pk)


@study_page
def pages(request: HttpRequest, study: Study) -> HttpResponse:
    fixed = fixed_pages(study, holding := holding_data(study))
    context = {
        "study": study,
        "purposes": [("", _("General: all the methods with numbers")), *Purpose.choices],
        "pages": [(key, page, key in fixed, key in holding) for key, page in PAGES.items()],
    }
    return render(request, "projects/pages.html", context)
