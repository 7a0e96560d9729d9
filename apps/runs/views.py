from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from apps.projects.access import study_page
from apps.projects.models import Study
from apps.runs.models import Run
from apps.runs.recovery import recover_lost_runs, worker_is_listening


@study_page
def progress(request: HttpRequest, study: Study, run_id: int) -> HttpResponse:
    """Polled while a run is active. Its end makes the page's results refresh."""
    recover_lost_runs()
    run = get_object_or_404(Run.objects.defer("input", "result"), study=study, pk=run_id)
    context = {"study": study, "run": run, "unheard": not worker_is_listening()}
    response = render(request, "runs/progress.html", context)
    if not run.active:
        response["HX-Trigger"] = "run-ended"
    return response
