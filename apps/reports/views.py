from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from apps.accounts.authentication import signed_in
from apps.assessments.charts import mode_diagram
from apps.assessments.explanations import cap_warnings
from apps.assessments.summary import summary
from apps.common.time_zones import readers_zone
from apps.experts.models import Expert
from apps.failure_events.charts import event_chart
from apps.projects.access import study_page, visible_team
from apps.projects.models import Study, Team
from apps.reports.anonymity.names import aliases_of, is_searched_for
from apps.reports.anonymity.replacements import replacements
from apps.reports.anonymity.veil import names_in
from apps.reports.contents import SECTIONS, Preset
from apps.reports.findings import findings_of
from apps.reports.models import HouseFile, Logo, ReportText
from apps.reports.next_step import next_in_draft
from apps.reports.recent import recently_built
from apps.reports.study_results import Gathered
from apps.reports.tallies import tallies
from apps.task_analyses.photographs import read_photograph
from hra_core.reports.typesetting import missing_characters, named
from hra_core.reports.word_template import PLACEHOLDERS

_REPLACEMENTS_A_PAGE = 200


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
    preset = request.GET.get("preset", "")
    preset = preset if preset in Preset.values else Preset.FULL
    built = recently_built(study, preset, readers_zone(request))
    missing = missing_characters(built.report)
    written = ReportText.objects.filter(study=study).first()
    left_out = written.left_out if written else []
    # Only a large model has anything in the appendix that the full report lacks.
    is_more = built.has_a_large_model or preset == Preset.EVERYTHING
    context = {
        "study": study,
        "report": built.report,
        "written": written,
        "preset": preset,
        "presets": [each for each in Preset if each != Preset.EVERYTHING or is_more],
        "query": "" if preset == Preset.FULL else f"?preset={preset}",
        "sections": [
            (key, title, key in left_out)
            for key, title in SECTIONS.items()
            if key in (*built.sections, *left_out)
        ],
        "logo": Logo.objects.filter(study=study).defer("content").first(),
        "is_in_team": Team.objects.visible_to(signed_in(request)).filter(pk=study.team_id or 0),
        "missing_characters": missing and named(missing),
    }
    return render(request, "reports/report.html", context)


@study_page
def hidden_names(request: HttpRequest, study: Study) -> HttpResponse:
    written = ReportText.objects.filter(study=study).first()
    found = list(replacements(study, names_in(study, written or ReportText())))
    experts = list(Expert.objects.filter(study=study))
    aliases = aliases_of(experts)
    context = {
        "study": study,
        "written": written,
        "page": Paginator(found, _REPLACEMENTS_A_PAGE).get_page(request.GET.get("page")),
        "experts": [(each, aliases[each.pk], is_searched_for(each)) for each in experts],
    }
    return render(request, "reports/hidden_names.html", context)


@login_required
@require_safe
def house_files(request: HttpRequest, team_id: int) -> HttpResponse:
    team = visible_team(request, team_id)
    files = {each.kind: each for each in HouseFile.objects.filter(team=team)}
    logo = files.get(HouseFile.Kind.LOGO)
    context = {
        "team": team,
        "files": files,
        "logo_type": logo and read_photograph(logo.content).media_type,
        "placeholders": ["{{" + name + "}}" for name in PLACEHOLDERS],
    }
    return render(request, "reports/house_files.html", context)
