"""Which requests are slow. docs/reference/api.md lists them too."""

from typing import NamedTuple

from django.conf import settings
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

_SMALL_FILE = 16_000


class SlowRoute(NamedTuple):
    method: str
    title: StrOrPromise
    page: str = "overview"
    """Of its study, where its outcome is seen."""
    quick_below: int = 0
    """A body of fewer bytes is dealt with sooner than it is handed on."""
    takes_an_archive: bool = False
    freezes: bool = False
    """Its sender is not answered before it has taken its moment of the study."""

    def is_quick(self, size: int) -> bool:
        is_refused = size > settings.DATA_UPLOAD_MAX_MEMORY_SIZE and not self.takes_an_archive
        return is_refused or size < self.quick_below


SLOW_ROUTES = {
    "api:report-pdf": SlowRoute("GET", _("The report as a PDF"), "report"),
    "api:report-docx": SlowRoute("GET", _("The report for Word"), "report"),
    "api:report-xlsx": SlowRoute("GET", _("The report for Excel"), "report"),
    "api:report-html": SlowRoute("GET", _("The report as a web page"), "report"),
    "api:revisions-list": SlowRoute("POST", _("Submitting for review"), "review", freezes=True),
    "api:revisions-decide": SlowRoute("POST", _("Signing a decision"), "review"),
    "api:revisions-withdraw": SlowRoute("POST", _("Withdrawing a submission"), "review"),
    "api:study-archive": SlowRoute("GET", _("The study's archive"), "study-archive"),
    "api:import-study": SlowRoute("POST", _("Importing an archive"), takes_an_archive=True),
    "api:copy-study": SlowRoute("POST", _("Copying a study")),
    "api:imports-list": SlowRoute("POST", _("Importing a file"), quick_below=_SMALL_FILE),
    "api:imports-preview": SlowRoute("POST", _("Reading a file"), "import", _SMALL_FILE),
    "api:trees-upload": SlowRoute("POST", _("Reading a plant model"), "trees", _SMALL_FILE),
}
