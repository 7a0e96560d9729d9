from typing import Any

from django.db import migrations, models

from apps.comparisons.partial_matrices import with_a_partial_matrix


def keep_the_weights(apps: Any, _schema_editor: Any) -> None:
    """Where a partial matrix has kept a panel out of force, it does until someone chooses."""
    pooling = apps.get_model("comparisons", "Comparison").objects.filter(aggregation="priorities")
    tables = {
        "experts.Expert": ("id", "left_out_because"),
        "experts.Round": ("id", "number"),
        "comparisons.Item": ("id", "comparison"),
        "comparisons.Judgment": ("expert", "round", "first", "second", "value", "unknown"),
    }
    for study in set(pooling.values_list("study", flat=True)):
        rows = (
            apps.get_model(name).objects.filter(study=study).values(*fields)
            for name, fields in tables.items()
        )
        pooling.filter(pk__in=with_a_partial_matrix(*rows)).update(needs_every_expert=True)


class Migration(migrations.Migration):
    dependencies = [("comparisons", "0001_initial"), ("experts", "0001_initial")]

    operations = [
        migrations.AddField(
            model_name="comparison",
            name="needs_every_expert",
            field=models.BooleanField(
                default=False,
                help_text="In pooling the weights, one partial matrix keeps the whole panel out of force.",
                verbose_name="needs every expert's weights",
            ),
        ),
        migrations.RunPython(keep_the_weights, migrations.RunPython.noop),
    ]
