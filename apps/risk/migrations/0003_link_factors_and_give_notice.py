from typing import Any

from django.db import migrations, models

from apps.failure_events.saved_factors import named_factors


def link_factors(apps: Any, _schema_editor: Any) -> None:
    sheets = apps.get_model("failure_events", "Quantification").objects
    factors = apps.get_model("failure_events", "SlimFactor").objects
    for name in ("ChangeCost", "ScenarioChange"):
        changes = apps.get_model("risk", name).objects
        found = named_factors(
            changes.values("id", "event", "lever"),
            sheets.values("id", "event", "adopted"),
            factors.values("id", "quantification", "name"),
        )
        for key, factor in found.items():
            changes.filter(pk=key).update(factor=factor)


def give_notice(apps: Any, _schema_editor: Any) -> None:
    """To the studies in which human failures can meet."""
    linked = apps.get_model("fault_trees", "Node").objects.exclude(failure_event=None)
    counts = linked.order_by().values("study").annotate(count=models.Count("id"))
    notice = apps.get_model("risk", "DependenceNotice")
    notice.objects.bulk_create(notice(study_id=row["study"]) for row in counts.filter(count__gt=1))


class Migration(migrations.Migration):
    dependencies = [("risk", "0002_pins_and_aims")]

    operations = [
        migrations.RunPython(link_factors, migrations.RunPython.noop),
        migrations.RunPython(give_notice, migrations.RunPython.noop),
    ]
