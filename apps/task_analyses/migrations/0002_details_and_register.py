import datetime

import django.core.validators
import django.db.models.deletion
from django.db import migrations, models

import apps.task_analyses.models
import apps.task_analyses.photographs


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0007_purpose_and_pages"),
        ("task_analyses", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="task",
            name="equipment",
            field=models.CharField(blank=True, max_length=2000, verbose_name="with what"),
        ),
        migrations.AddField(
            model_name="task",
            name="notes",
            field=models.CharField(blank=True, max_length=10000, verbose_name="warnings and notes"),
        ),
        migrations.AddField(
            model_name="task",
            name="place",
            field=models.CharField(blank=True, max_length=2000, verbose_name="where"),
        ),
        migrations.AddField(
            model_name="task",
            name="who",
            field=models.CharField(blank=True, max_length=2000, verbose_name="who does it"),
        ),
        migrations.CreateModel(
            name="RegisteredTask",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1)),
                ("title", models.CharField(blank=True, max_length=2000, verbose_name="task")),
                (
                    "hazard",
                    models.CharField(blank=True, max_length=2000, verbose_name="major hazard"),
                ),
                (
                    "role",
                    models.CharField(
                        blank=True,
                        choices=apps.task_analyses.models.role_choices,
                        max_length=20,
                        verbose_name="role",
                    ),
                ),
                (
                    "consequence",
                    models.CharField(
                        blank=True,
                        choices=apps.task_analyses.models.grade_choices,
                        max_length=20,
                        verbose_name="consequence",
                    ),
                ),
                (
                    "involvement",
                    models.CharField(
                        blank=True,
                        choices=apps.task_analyses.models.grade_choices,
                        max_length=20,
                        verbose_name="human involvement",
                    ),
                ),
                ("reason", models.CharField(blank=True, max_length=2000, verbose_name="reason")),
                ("screened_out", models.BooleanField(default=False, verbose_name="screened out")),
                (
                    "review_due",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(datetime.date(1901, 1, 1)),
                            django.core.validators.MaxValueValidator(datetime.date(8999, 12, 31)),
                        ],
                        verbose_name="review due",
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
                "verbose_name": "task of the register",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Photograph",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1)),
                (
                    "content",
                    models.TextField(
                        editable=False,
                        max_length=800000,
                        validators=[apps.task_analyses.photographs.check_photograph],
                        verbose_name="picture",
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
                "verbose_name": "photograph",
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(fields=("task",), name="one_photograph_a_step")
                ],
            },
        ),
        migrations.CreateModel(
            name="ScreeningMatrix",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1)),
                (
                    "high_low",
                    models.CharField(
                        choices=apps.task_analyses.models.grade_choices,
                        default="medium",
                        max_length=20,
                        verbose_name="high consequence, low involvement",
                    ),
                ),
                (
                    "high_medium",
                    models.CharField(
                        choices=apps.task_analyses.models.grade_choices,
                        default="high",
                        max_length=20,
                        verbose_name="high consequence, medium involvement",
                    ),
                ),
                (
                    "high_high",
                    models.CharField(
                        choices=apps.task_analyses.models.grade_choices,
                        default="high",
                        max_length=20,
                        verbose_name="high consequence, high involvement",
                    ),
                ),
                (
                    "medium_low",
                    models.CharField(
                        choices=apps.task_analyses.models.grade_choices,
                        default="low",
                        max_length=20,
                        verbose_name="medium consequence, low involvement",
                    ),
                ),
                (
                    "medium_medium",
                    models.CharField(
                        choices=apps.task_analyses.models.grade_choices,
                        default="medium",
                        max_length=20,
                        verbose_name="medium consequence, medium involvement",
                    ),
                ),
                (
                    "medium_high",
                    models.CharField(
                        choices=apps.task_analyses.models.grade_choices,
                        default="high",
                        max_length=20,
                        verbose_name="medium consequence, high involvement",
                    ),
                ),
                (
                    "low_low",
                    models.CharField(
                        choices=apps.task_analyses.models.grade_choices,
                        default="low",
                        max_length=20,
                        verbose_name="low consequence, low involvement",
                    ),
                ),
                (
                    "low_medium",
                    models.CharField(
                        choices=apps.task_analyses.models.grade_choices,
                        default="low",
                        max_length=20,
                        verbose_name="low consequence, medium involvement",
                    ),
                ),
                (
                    "low_high",
                    models.CharField(
                        choices=apps.task_analyses.models.grade_choices,
                        default="medium",
                        max_length=20,
                        verbose_name="low consequence, high involvement",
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
                "verbose_name": "screening matrix",
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(fields=("study",), name="one_screening_matrix_each")
                ],
            },
        ),
    ]
