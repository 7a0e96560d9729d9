import datetime

import django.core.validators
import django.db.models.deletion
from django.db import migrations, models

import apps.error_analyses.models
import apps.task_analyses.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("failure_events", "0002_choices_from_the_methods"),
        ("projects", "0007_purpose_and_pages"),
        ("task_analyses", "0002_details_and_register"),
    ]

    operations = [
        migrations.CreateModel(
            name="Incident",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1)),
                ("title", models.CharField(max_length=200, verbose_name="title")),
                (
                    "day",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(datetime.date(1901, 1, 1)),
                            django.core.validators.MaxValueValidator(datetime.date(8999, 12, 31)),
                        ],
                        verbose_name="date",
                    ),
                ),
                (
                    "description",
                    models.CharField(blank=True, max_length=10000, verbose_name="what happened"),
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
                "verbose_name": "incident",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Cause",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1)),
                (
                    "antecedent",
                    models.CharField(
                        help_text="A consequent's id, or the name of a specific antecedent.",
                        max_length=100,
                        verbose_name="antecedent",
                    ),
                ),
                (
                    "link",
                    models.CharField(
                        choices=[
                            ("direct", "Direct"),
                            ("indirect", "Indirect"),
                            ("specific", "Specific"),
                            ("off_table", "Off the table"),
                        ],
                        default="direct",
                        max_length=60,
                        verbose_name="link",
                    ),
                ),
                (
                    "specific_consequent",
                    models.CharField(
                        blank=True, max_length=100, verbose_name="specific consequent"
                    ),
                ),
                (
                    "evidence",
                    models.CharField(blank=True, max_length=2000, verbose_name="evidence"),
                ),
                (
                    "ends_because",
                    models.CharField(
                        blank=True, max_length=2000, verbose_name="why nothing on offer fits"
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="error_analyses.cause",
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
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="error_analyses.incident",
                    ),
                ),
            ],
            options={
                "verbose_name": "cause",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="StepError",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1)),
                (
                    "mode",
                    models.CharField(
                        blank=True,
                        choices=apps.error_analyses.models.mode_choices,
                        max_length=60,
                        verbose_name="error mode",
                    ),
                ),
                ("error", models.CharField(blank=True, max_length=2000, verbose_name="error")),
                (
                    "kind",
                    models.CharField(
                        blank=True,
                        choices=apps.error_analyses.models.kind_choices,
                        max_length=60,
                        verbose_name="kind",
                    ),
                ),
                (
                    "consequence",
                    models.CharField(blank=True, max_length=2000, verbose_name="consequence"),
                ),
                (
                    "severity",
                    models.CharField(
                        blank=True,
                        choices=apps.task_analyses.models.grade_choices,
                        max_length=60,
                        verbose_name="severity",
                    ),
                ),
                (
                    "likelihood",
                    models.CharField(
                        blank=True,
                        choices=apps.task_analyses.models.grade_choices,
                        max_length=60,
                        verbose_name="likelihood",
                    ),
                ),
                (
                    "recovery",
                    models.CharField(blank=True, max_length=2000, verbose_name="recovery"),
                ),
                (
                    "factors",
                    models.CharField(
                        blank=True, max_length=2000, verbose_name="influencing factors"
                    ),
                ),
                (
                    "controls",
                    models.CharField(blank=True, max_length=2000, verbose_name="existing controls"),
                ),
                (
                    "look_again",
                    models.CharField(blank=True, max_length=2000, verbose_name="why to look again"),
                ),
                (
                    "event",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="failure_events.failureevent",
                        verbose_name="failure event",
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
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="task_analyses.task",
                        verbose_name="step",
                    ),
                ),
            ],
            options={
                "verbose_name": "error",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="ErrorSettings",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1)),
                (
                    "mode_list",
                    models.CharField(
                        choices=[("hse", "HSE"), ("sherpa", "SHERPA")],
                        default="hse",
                        max_length=60,
                        verbose_name="list of error modes",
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
                "verbose_name": "error worksheet's settings",
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(fields=("study",), name="one_error_settings_each")
                ],
            },
        ),
    ]
