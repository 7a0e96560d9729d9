from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from apps.runs.jobs import JOBS, Job

REPORT_FILE = "report-file"


class ReportsConfig(AppConfig):
    name = "apps.reports"

    def ready(self) -> None:
        from apps.archives.signals import copied_as_template
        from apps.reports.anonymity.columns import let_masks_apply
        from apps.reports.archive import start_afresh

        let_masks_apply()
        copied_as_template.connect(start_afresh)
        JOBS[REPORT_FILE] = Job(_("Report file"), "hra_core.reports.files:file_job")
