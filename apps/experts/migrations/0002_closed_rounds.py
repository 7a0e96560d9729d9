from typing import Any

from django.db import migrations, models


def keep_closed_rounds(apps: Any, _schema_editor: Any) -> None:
    """Nothing says who counted when they closed, so they keep the figures that they show now."""
    closed = apps.get_model("experts", "Round").objects.filter(closed=True)
    for expert in list(apps.get_model("experts", "Expert").objects.all()):
        say = {"weight": expert.weight, "left_out_because": expert.left_out_because}
        numbers = closed.filter(study=expert.study_id).values_list("number", flat=True)
        expert.closed_rounds = {str(number): say for number in numbers}
        expert.save(update_fields=["closed_rounds"])


class Migration(migrations.Migration):
    dependencies = [("experts", "0001_initial")]

    operations = [
        migrations.AddField(
            model_name="expert",
            name="closed_rounds",
            field=models.JSONField(
                default=dict, editable=False, verbose_name="say in closed rounds"
            ),
        ),
        migrations.RunPython(keep_closed_rounds, migrations.RunPython.noop),
    ]
