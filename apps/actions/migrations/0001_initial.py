import datetime

import django.core.validators
import django.db.models.deletion
from django.db import migrations, models

import apps.actions.models
import apps.task_analyses.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("error_analyses", "0001_initial"),
        ("failure_events", "0002_choices_from_the_methods"),
        ("fault_trees", "0003_dependence_rule_and_currency"),
        ("projects", "0007_purpose_and_pages"),
        ("risk", "0003_link_factors_and_give_notice"),
        ("task_analyses", "0002_details_and_register"),
    ]

    operations = [
        migrations.CreateModel(
            name="Action",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1)),
                ("number", models.PositiveIntegerField(editable=False)),
                ("text", models.CharField(max_length=2000, verbose_name="action")),
                (
                    "origin",
                    models.CharField(blank=True, max_length=2000, verbose_name="origin, in words"),
                ),
                (
                    "control",
                    models.CharField(
                        blank=True,
                        choices=apps.actions.models.control_choices,
                        max_length=60,
                        verbose_name="rank of control",
                    ),
                ),
                (
                    "why_not_higher",
                    models.CharField(
                        blank=True,
                        max_length=2000,
                        verbose_name="why no higher rank is practicable",
                    ),
                ),
                (
                    "priority",
                    models.CharField(
                        blank=True,
                        choices=apps.task_analyses.models.grade_choices,
                        max_length=60,
                        verbose_name="priority",
                    ),
                ),
                ("owner", models.CharField(blank=True, max_length=200, verbose_name="owner")),
                (
                    "due",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(datetime.date(1901, 1, 1)),
                            django.core.validators.MaxValueValidator(datetime.date(8999, 12, 31)),
                        ],
                        verbose_name="due",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=apps.actions.models.status_choices,
                        default="proposed",
                        max_length=60,
                        verbose_name="status",
                    ),
                ),
                (
                    "rejected_because",
                    models.CharField(
                        blank=True, max_length=2000, verbose_name="reason for rejection"
                    ),
                ),
                (
                    "decided_by",
                    models.CharField(blank=True, max_length=300, verbose_name="decided by"),
                ),
                (
                    "decided_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(datetime.date(1901, 1, 1)),
                            django.core.validators.MaxValueValidator(datetime.date(8999, 12, 31)),
                        ],
                        verbose_name="decided on",
                    ),
                ),
                (
                    "evidence",
                    models.CharField(
                        blank=True, max_length=2000, verbose_name="evidence that it is done"
                    ),
                ),
                (
                    "closed_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(datetime.date(1901, 1, 1)),
                            django.core.validators.MaxValueValidator(datetime.date(8999, 12, 31)),
                        ],
                        verbose_name="done on",
                    ),
                ),
                (
                    "checked_by",
                    models.CharField(blank=True, max_length=300, verbose_name="checked by"),
                ),
                (
                    "result",
                    models.CharField(
                        blank=True, max_length=700, verbose_name="result that it changed"
                    ),
                ),
                (
                    "before",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1e30),
                        ],
                        verbose_name="result before",
                    ),
                ),
                (
                    "after",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1e30),
                        ],
                        verbose_name="result after",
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
                "verbose_name": "action",
                "ordering": ["number", "id"],
            },
        ),
        migrations.CreateModel(
            name="ActionOrigin",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1)),
                (
                    "action",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="actions.action",
                    ),
                ),
                (
                    "cause",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="error_analyses.cause",
                    ),
                ),
                (
                    "error",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="error_analyses.steperror",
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
                "verbose_name": "origin of an action",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="PlannedChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1)),
                (
                    "aim",
                    models.CharField(blank=True, max_length=300, verbose_name="where it leads"),
                ),
                ("of", models.CharField(blank=True, max_length=700, verbose_name="result")),
                ("lever", models.CharField(blank=True, max_length=300, verbose_name="change")),
                (
                    "action",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="actions.action",
                    ),
                ),
                (
                    "earlier",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="failure_events.failureevent",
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
                    "factor",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="failure_events.slimfactor",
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
                    "own",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="risk.ownchange",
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
            ],
            options={
                "verbose_name": "change of an action",
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(fields=("action",), name="one_change_an_action")
                ],
            },
        ),
    ]
