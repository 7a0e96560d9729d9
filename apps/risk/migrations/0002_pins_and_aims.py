import django.core.validators
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("failure_events", "0002_choices_from_the_methods"),
        ("fault_trees", "0003_dependence_rule_and_currency"),
        ("projects", "0006_end_ownership_with_the_team_role"),
        ("risk", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="changecost",
            name="aim",
            field=models.CharField(blank=True, max_length=300, verbose_name="where it leads"),
        ),
        migrations.AddField(
            model_name="changecost",
            name="earlier",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="failure_events.failureevent",
            ),
        ),
        migrations.AddField(
            model_name="changecost",
            name="factor",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="failure_events.slimfactor",
            ),
        ),
        migrations.AddField(
            model_name="scenariochange",
            name="aim",
            field=models.CharField(blank=True, max_length=300, verbose_name="where it leads"),
        ),
        migrations.AddField(
            model_name="scenariochange",
            name="earlier",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.RESTRICT,
                related_name="+",
                to="failure_events.failureevent",
            ),
        ),
        migrations.AddField(
            model_name="scenariochange",
            name="factor",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="failure_events.slimfactor",
            ),
        ),
        migrations.CreateModel(
            name="DependenceNotice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("read_by", models.JSONField(default=list)),
                (
                    "study",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.study",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PinnedResult",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1)),
                (
                    "end_state",
                    models.CharField(blank=True, max_length=200, verbose_name="end state"),
                ),
                (
                    "target",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1e-300),
                            django.core.validators.MaxValueValidator(1000000000000000.0),
                        ],
                        verbose_name="target",
                    ),
                ),
                ("position", models.PositiveIntegerField(editable=False)),
                (
                    "event",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="failure_events.failureevent",
                    ),
                ),
                (
                    "node",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="fault_trees.node",
                    ),
                ),
                (
                    "sequence",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="fault_trees.sequence",
                    ),
                ),
                (
                    "start",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="fault_trees.initiator",
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.study",
                    ),
                ),
            ],
            options={
                "verbose_name": "headline",
                "ordering": ["position", "id"],
            },
        ),
    ]
