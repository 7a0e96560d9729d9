"""A comment's writer may correct it. History knows who wrote those from before that."""

from typing import Any

from django.db import migrations


def find_writers(apps: Any, _editor: Any) -> None:
    comments = apps.get_model("reviews", "Comment").objects
    changes = apps.get_model("projects", "Change").objects.filter(model="reviews.comment")
    for change in list(changes.select_related("entry__user")):
        user = change.entry.user
        # An imported entry has its importer as its user, but another's name as its author.
        if change.before is None and user and change.entry.author == (user.name or user.email):
            comments.filter(pk=change.object_id, author=change.entry.author).update(user=user)


class Migration(migrations.Migration):
    dependencies = [
        ("reviews", "0003_items_corrections_and_withdrawal"),
        ("projects", "0007_purpose_and_pages"),
    ]
    operations = [migrations.RunPython(find_writers, migrations.RunPython.noop)]
