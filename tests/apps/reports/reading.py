from apps.projects.models import Study
from apps.reports.builder import build_report
from tests.report_files import text_in


def built(study):
    return build_report(Study.objects.get(pk=study.id))


def results(study):
    return {result.key: result.number for result in built(study).results}


def download(study, form):
    response = study.client.get(f"{study.url}report.{form}")
    assert response.status_code == 200, response.content
    return response.content


def said(study, form="html"):
    return text_in(download(study, form), form)
