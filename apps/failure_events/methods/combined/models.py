from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.failure_events.models.events import Quantification, WorksheetRow


class CombinedPart(WorksheetRow):
    role = models.CharField(
        _("part"),
        max_length=20,
        choices=[("diagnosis", _("Diagnosis")), ("execution", _("Execution"))],
    )
    worksheet = models.ForeignKey(
        Quantification, models.RESTRICT, related_name="+", help_text="Another of the same event."
    )

    class Meta(WorksheetRow.Meta):
        verbose_name = _("part of an event")
        constraints = [
            models.UniqueConstraint(fields=["quantification", "worksheet"], name="one_part_each")
        ]

    def __str__(self) -> str:
        # Not `self.quantification`: an undo may bring this row back first.
        whole = Quantification.objects.filter(pk=self.quantification_id).first()
        return f"{whole}: {self.role}" if whole else self.get_role_display()
