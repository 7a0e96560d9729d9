"""The rows of THERP's worksheet."""

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.failure_events.models.events import WorksheetRow
from apps.failure_events.models.fields import LEAST_PROBABILITY, choice, number, text
from hra_core import therp

TYPED = "typed"


def error_choices() -> list[tuple[str, str]]:
    entries = [(key, gettext(row.label)) for key, row in therp.ERRORS.items()]
    return [*entries, (TYPED, gettext("A value from elsewhere"))]


def check_choices() -> list[tuple[str, str]]:
    entries = [(key, gettext(row.label)) for key, row in therp.CHECKS.items()]
    return [*entries, (TYPED, gettext("A value from elsewhere"))]


def stress_choices() -> list[tuple[str, str]]:
    return [(".".join(key), gettext(row.label)) for key, row in therp.STRESS.items()]


def dependence_choices() -> list[tuple[str, str]]:
    return [(key, gettext(row.label)) for key, row in therp.DEPENDENCE_LEVELS.items()]


class TherpStep(WorksheetRow):
    """Beside a table's entry, a probability replaces the table's."""

    position = models.PositiveIntegerField(editable=False)
    title = text(_("title"), 200)
    error = choice(_("error"), error_choices)
    probability = number(_("own probability"), LEAST_PROBABILITY, 1)
    error_factor = number(_("own error factor"), 1, 1000)
    reason = text(_("reason"))
    stress = choice(_("stress"), stress_choices)
    own_stress = number(_("own figure for stress"), 1e-6, 1e6)
    multiplier = number(_("other multiplier"), 1e-6, 1e6)
    stress_reason = text(_("reason for the multipliers"))
    recovery = choice(_("check"), check_choices)
    recovery_probability = number(_("own probability for the check"), LEAST_PROBABILITY, 1)
    recovery_error_factor = number(_("own error factor for the check"), 1, 1000)
    recovery_dependence = choice(_("dependence of the checker"), dependence_choices, "zero")
    recovery_reason = text(_("reason for the check"))
    dependence = choice(_("dependence on the step before"), dependence_choices, "zero")
    dependence_reason = text(_("reason for the dependence"))

    class Meta:
        verbose_name = _("THERP step")
        ordering = ["position", "id"]

    def __str__(self) -> str:
        return self.title or gettext("Untitled")
