from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.assessments.charts import mode_diagram
from apps.assessments.explanations import cap_warnings
from apps.assessments.summary import summary
from apps.failure_events.charts import event_chart
from apps.projects.access import study_page
from apps.projects.models import Study
from apps.reports.builder import build_report
from apps.reports.findings import findings_of
from apps.reports.models import ReportText
from apps.reports.next_step import next_in_draft
from apps.reports.study_results import Gathered
from apps.reports.tallies import tallies
from hra_core.reports.typesetting import missing_characters, named


@study_page
def overview(request: HttpRequest, study: Study) -> HttpResponse:
    found = Gathered(study)
    analysis, findings = found.analysis, findings_of(found)
    context = summary(analysis.goal) | {
        "uses_cream": found.uses_cream,
        "headlines": found.headlines,
        "has_headline": any(each.outcome.value is not None for each in found.headlines),
        "tallies": tallies(found),
        "has_numbers": found.uses_cream or found.has_trees or found.events.all,
        "findings": findings,
        # CREAM's other warnings are among the findings.
        "warnings": [*filter(None, [analysis.weights_doubt]), *cap_warnings(analysis.goal)],
        "next": next_in_draft(found, findings) if study.can_edit else None,
        "event_chart": event_chart(found.events, most=6),
        "diagram": mode_diagram(analysis),
    }
    return render(request, "reports/overview.html", context)


@study_page
def report(request: HttpRequest, study: Study) -> HttpResponse:
    built = build_report(study)
    missing = missing_characters(built)
    context = {
        "study": study,
        "report": built,
        "written": ReportText.objects.filter(study=study).first(),
        "missing_characters": missing and named(missing),
    }
    return render(request, "reports/report.html", context)
