"""Links for readers and experts did not name their makers, but the history does."""

from collections import Counter
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.utils import timezone

DAY, SAME_REQUEST = timedelta(days=1), timedelta(seconds=5)
EDITORS = ("owner", "analyst")


def makers(apps: Apps, study: Any) -> Iterator[tuple[Any, Any, str]]:
    """Each live link with its maker and the role that it needs. Its entry came just after it."""
    made = list(study.history.filter(user__isnull=False, summary__startswith="Made a "))
    link: Any
    for link in apps.get_model("reviews", "ReadingLink").objects.filter(study=study):
        for_readers = (e for e in made if e.summary.startswith("Made a link to revision"))
        if after := [entry for entry in for_readers if entry.at >= link.made_at]:
            yield link, min(after, key=lambda entry: entry.at).user, "viewer"
    for_experts = [e for e in made if e.summary.startswith(("Made a link for", "Made a reminder"))]
    live = {"revoked": False, "expires_at__gt": timezone.now()}
    for link in apps.get_model("experts", "Link").objects.filter(study=study, **live):
        # It expires a whole number of days after it was made.
        gaps = {(entry.at - link.expires_at) % DAY: entry for entry in for_experts}
        if gaps and min(gaps) < SAME_REQUEST:
            yield link, gaps[min(gaps)].user, "analyst"


def note_makers(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    for study in apps.get_model("projects", "Study").objects.all():
        held = [*study.memberships.all(), *(study.team.memberships.all() if study.team else ())]
        stopped: Counter[Any] = Counter()
        for link, user, least in makers(apps, study):
            roles = {each.role for each in held if each.user_id == user.pk}
            if roles.intersection(EDITORS) if least == "analyst" else roles:
                study.link_makers.create(digest=link.digest, user=user, least_role=least)
                continue
            stopped[user] += 1
            if least == "analyst":
                link.revoked = True
                link.save()
            else:
                link.delete()
        for user, count in stopped.items():
            links = "1 link" if count == 1 else f"{count} links"
            study.history.create(
                user=user,  # An entry with no account is filed with the experts' answers.
                author="HRA Workbench",
                summary=f"Stopped {links} that “{user.name or user.email:.150}” had made",
                undoable=False,
                change_count=0,
            )


class Migration(migrations.Migration):
    dependencies = [
        ("experts", "0001_initial"),
        ("projects", "0006_end_ownership_with_the_team_role"),
        ("reviews", "0001_initial"),
    ]

    operations = [migrations.RunPython(note_makers, migrations.RunPython.noop)]
