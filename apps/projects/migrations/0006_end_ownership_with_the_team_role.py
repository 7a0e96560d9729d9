"""Until now a member who lost their role in a team went on owning its studies."""

from typing import Any

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def has_lapsed(own: Any, apps: Apps) -> bool:
    """Of an owner who is no owner or analyst of the team. One who was named so since stays."""
    changes = apps.get_model("projects", "Change").objects.filter(entry__study=own.study_id)
    named = (
        changes.filter(model="projects.membership", object_id=own.pk).order_by("entry_id").last()
    )
    since = named.entry_id if named else 0
    # Only an owner or analyst of a team can have started a study in it, or moved one in.
    moves = changes.filter(model="projects.study", after__team_id=own.study.team_id)
    move = moves.order_by("entry_id").last()
    if move and move.entry.user_id == own.user_id and move.entry_id >= since:
        return True
    name = own.user.name or own.user.email
    demotions = tuple(
        f"”: Changed the role of “{name}” from {before} to {after}"
        for before in ("Owner", "Analyst")
        for after in ("Reviewer", "Viewer")
    )
    later = own.study.history.filter(pk__gt=since, summary__startswith="In the team “")
    return any(entry.summary.endswith(demotions) for entry in later)


def end_ownership(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    owners: Any = apps.get_model("projects", "Membership").objects.filter(role="owner")
    for own in owners.filter(study__team__isnull=False):
        editors = own.study.team.memberships.filter(role__in=("owner", "analyst"))
        if not editors.filter(user=own.user_id).exists() and has_lapsed(own, apps):
            name = own.user.name or own.user.email
            own.study.history.create(
                user=own.user,  # An entry with no account is filed with the experts' answers.
                author="HRA Workbench",
                summary=f"Ended the role of “{name:.150}” as Owner, with the one in the team",
                undoable=False,
                change_count=0,
            )
            own.delete()


class Migration(migrations.Migration):
    dependencies = [("projects", "0005_link_makers")]

    operations = [migrations.RunPython(end_ownership, migrations.RunPython.noop)]
