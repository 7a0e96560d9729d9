from collections.abc import Iterable

from django import template

from apps.handbooks.corrections import StudyTables
from apps.projects.models import Study
from hra_core.results import Line

register = template.Library()


@register.filter
def checked_for(lines: Iterable[Line], study: Study) -> list[Line]:
    """A working, with the marks of the tables that the study's team has checked."""
    return StudyTables(study).marked_lines(lines)
