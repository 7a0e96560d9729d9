"""Warning of a link that shows the experts' names."""

from django.utils.translation import gettext as _

from apps.experts.models import Expert
from apps.reports.models import ReportText
from apps.reviews import frozen
from apps.reviews.models import Revision


def names_warning(revision: Revision) -> str:
    """Empty if its report hides them, or there are none. Hiding them later cannot change it."""
    report = frozen.report_of(revision)
    if report and report.names_hidden:
        return ""
    had_a_panel = report and any(section.key == "panel" for section in report.sections)
    if not (had_a_panel or Expert.objects.filter(study=revision.study_id).exists()):
        return ""
    if ReportText.objects.filter(study=revision.study_id, hide_names=True).exists():
        text = _(
            "Revision %d shows the experts' names, since it was submitted before they were hidden. "
            "To pass on a report without them, submit a new revision."
        )
    else:
        text = _(
            "Revision %d shows the experts' names. To pass on a report without them, hide them on "
            "the Report page and submit a new revision."
        )
    return text % revision.number
