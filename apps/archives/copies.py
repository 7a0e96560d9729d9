"""A study as the starting point of another."""

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.archives.contents import Contents
from apps.archives.exports import document_of
from apps.archives.signals import copied_as_template
from apps.archives.storage import store
from apps.archives.tables import STUDY, Part, input_tables
from apps.archives.versions import Tables
from apps.common.stored_names import stored_name
from apps.comparisons.models import Comparison
from apps.experts.models import Expert, Round
from apps.projects.edits import shortened
from apps.projects.models import Study


def copy_study(
    study: Study, owner: User, name: str, *, with_answers: bool, request_key: str = ""
) -> Study:
    """Finished runs come along: uploaded times fit only the very design that they were run on."""
    document, now = (
        document_of(study, (Part.INPUTS, Part.RUNS, Part.FILES)),
        timezone.now().isoformat(),
    )
    document.tables[STUDY][0] |= {"name": name, "example": "", "created_at": now}
    if not with_answers:
        _start_the_panel_afresh(document.tables, now)
        copied_as_template.send(Study, tables=document.tables)
    summary = _("Copied from “%s”") if with_answers else _("Copied from “%s”, without answers")
    return store(Contents(document), owner, summary % shortened(study), request_key)


def _start_the_panel_afresh(rows: Tables, now: str) -> None:
    """All that an expert gave belongs to a round."""
    for table in input_tables():
        for name, target in table.references.items():
            if target is Round:
                rows[table.name] = [row for row in rows[table.name] if row[name] is None]
    for expert in rows[stored_name(Expert)]:
        expert["closed_rounds"] = {}
    for comparison in rows[stored_name(Comparison)]:
        comparison["needs_every_expert"] = False
    rounds = rows[stored_name(Round)]
    last = max(rounds, key=lambda row: row["number"])
    rounds[:] = [last | {"number": 1, "closed": False, "started_at": now}]
