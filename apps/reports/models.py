from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.handbooks.models import TeamPart
from apps.projects.models import LONG_TEXT, StudyPart
from apps.reports.logos import check_logo
from apps.task_analyses.photographs import LONGEST_CONTENT


class ReportText(StudyPart):
    """What the analyst adds to the report. A study has none until something is written."""

    scope = models.TextField(_("scope"), max_length=LONG_TEXT, blank=True)
    assumptions = models.TextField(_("assumptions"), max_length=LONG_TEXT, blank=True)
    conclusions = models.TextField(_("conclusions"), max_length=LONG_TEXT, blank=True)
    hide_names = models.BooleanField(_("hide experts' names"), default=False)
    also_hidden = models.TextField(_("further names to hide"), max_length=2000, blank=True)
    never_hidden = models.TextField(_("words to leave as they are"), max_length=2000, blank=True)
    left_out = models.JSONField(_("sections left out"), default=list, blank=True)
    document_number = models.CharField(_("document number"), max_length=60, blank=True)
    prepared_by = models.CharField(_("prepared by"), max_length=150, blank=True)
    checked_by = models.CharField(_("checked by"), max_length=150, blank=True)
    approved_by = models.CharField(_("approved by"), max_length=150, blank=True)

    class Meta:
        verbose_name = _("report text")
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["study"], name="one_report_text")]

    def __str__(self) -> str:
        return gettext("Report")


class Logo(StudyPart):
    """The study's own, such as a client's. It takes the place of the team's."""

    name = models.CharField(_("name"), max_length=200)
    content = models.TextField(_("picture"), max_length=LONGEST_CONTENT, validators=[check_logo])

    class Meta:
        verbose_name = _("logo")
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["study"], name="one_logo")]

    def __str__(self) -> str:
        return self.name


class HouseFile(TeamPart):
    """What all the reports of a team's studies carry."""

    class Kind(models.TextChoices):
        LOGO = "logo", _("Logo")
        WORD_TEMPLATE = "word_template", _("Word template")

    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    name = models.CharField(_("name"), max_length=200)
    content = models.TextField(help_text="In Base64.")

    class Meta:
        verbose_name = _("file for reports")
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["team", "kind"], name="one_house_file_each")]

    def __str__(self) -> str:
        return self.name
