import django.core.validators
import django.db.models.deletion
from django.db import migrations, models

import apps.fault_trees.models.risk


class Migration(migrations.Migration):
    """Takes over tables that `fault_trees` made."""

    initial = True

    dependencies = [
        ("failure_events", "0001_initial"),
        ("fault_trees", "0002_hand_models_to_risk"),
        ("projects", "0006_end_ownership_with_the_team_role"),
        ("task_analyses", "0001_initial"),
    ]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.CreateModel(
                    name="OwnChange",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("version", models.PositiveIntegerField(default=1)),
                        ("name", models.CharField(max_length=200, verbose_name="name")),
                        (
                            "probability",
                            models.FloatField(
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(1),
                                ],
                                verbose_name="probability",
                            ),
                        ),
                        (
                            "reason",
                            models.CharField(blank=True, max_length=2000, verbose_name="reason"),
                        ),
                        (
                            "node",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.RESTRICT,
                                related_name="+",
                                to="fault_trees.node",
                                verbose_name="event",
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
                        "verbose_name": "own change",
                        "db_table": "fault_trees_ownchange",
                        "ordering": ["id"],
                    },
                ),
                migrations.CreateModel(
                    name="ChangeCost",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("version", models.PositiveIntegerField(default=1)),
                        (
                            "lever",
                            models.CharField(blank=True, max_length=300, verbose_name="change"),
                        ),
                        (
                            "cost",
                            models.FloatField(
                                blank=True,
                                null=True,
                                validators=[
                                    django.core.validators.MinValueValidator(0),
                                    django.core.validators.MaxValueValidator(1000000000000000.0),
                                ],
                                verbose_name="cost",
                            ),
                        ),
                        (
                            "event",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="failure_events.failureevent",
                            ),
                        ),
                        (
                            "group",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="fault_trees.commoncause",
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
                        (
                            "task",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="task_analyses.task",
                            ),
                        ),
                        (
                            "own",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="risk.ownchange",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "cost",
                        "db_table": "fault_trees_changecost",
                        "ordering": ["id"],
                    },
                ),
                migrations.CreateModel(
                    name="Scenario",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("version", models.PositiveIntegerField(default=1)),
                        ("name", models.CharField(max_length=200, verbose_name="name")),
                        (
                            "description",
                            models.CharField(
                                blank=True, max_length=2000, verbose_name="description"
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
                        "verbose_name": "scenario",
                        "db_table": "fault_trees_scenario",
                        "ordering": ["id"],
                    },
                ),
                migrations.CreateModel(
                    name="ScenarioChange",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("version", models.PositiveIntegerField(default=1)),
                        (
                            "lever",
                            models.CharField(blank=True, max_length=300, verbose_name="change"),
                        ),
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
                            "group",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.RESTRICT,
                                related_name="+",
                                to="fault_trees.commoncause",
                            ),
                        ),
                        (
                            "own",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.RESTRICT,
                                related_name="+",
                                to="risk.ownchange",
                            ),
                        ),
                        (
                            "scenario",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="risk.scenario",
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
                        (
                            "task",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.RESTRICT,
                                related_name="+",
                                to="task_analyses.task",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "change in a scenario",
                        "db_table": "fault_trees_scenariochange",
                        "ordering": ["id"],
                    },
                ),
                migrations.CreateModel(
                    name="Dependence",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("version", models.PositiveIntegerField(default=1)),
                        (
                            "level",
                            models.CharField(
                                blank=True,
                                choices=apps.fault_trees.models.risk.level_choices,
                                max_length=60,
                                verbose_name="level",
                            ),
                        ),
                        (
                            "reason",
                            models.CharField(blank=True, max_length=2000, verbose_name="reason"),
                        ),
                        (
                            "first",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="failure_events.failureevent",
                            ),
                        ),
                        (
                            "second",
                            models.ForeignKey(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="failure_events.failureevent",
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
                        "verbose_name": "dependence",
                        "db_table": "fault_trees_dependence",
                        "ordering": ["id"],
                        "constraints": [
                            models.UniqueConstraint(
                                fields=("first", "second"), name="one_level_a_pair"
                            )
                        ],
                    },
                ),
                migrations.AddConstraint(
                    model_name="ownchange",
                    constraint=models.UniqueConstraint(
                        fields=("study", "name"), name="one_change_a_name"
                    ),
                ),
            ]
        )
    ]
