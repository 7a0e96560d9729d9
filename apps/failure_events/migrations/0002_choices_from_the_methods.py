"""Changes no table: only where the choices come from."""

from django.db import migrations, models

import apps.failure_events.methods.therp.models
import apps.failure_events.methods.time_reliability.models
import apps.failure_events.models.events


class Migration(migrations.Migration):
    dependencies = [
        ("failure_events", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="parameter",
            name="form",
            field=models.CharField(
                choices=apps.failure_events.methods.time_reliability.models.parameter_form_choices,
                default="uniform",
                max_length=60,
                verbose_name="distribution",
            ),
        ),
        migrations.AlterField(
            model_name="phase",
            name="form",
            field=models.CharField(
                blank=True,
                choices=apps.failure_events.methods.time_reliability.models.time_form_choices,
                max_length=60,
                verbose_name="distribution",
            ),
        ),
        migrations.AlterField(
            model_name="quantification",
            name="method",
            field=models.CharField(
                choices=apps.failure_events.models.events.method_choices,
                max_length=20,
                verbose_name="method",
            ),
        ),
        migrations.AlterField(
            model_name="therpstep",
            name="dependence",
            field=models.CharField(
                choices=apps.failure_events.methods.therp.models.dependence_choices,
                default="zero",
                max_length=60,
                verbose_name="dependence on the step before",
            ),
        ),
        migrations.AlterField(
            model_name="therpstep",
            name="error",
            field=models.CharField(
                blank=True,
                choices=apps.failure_events.methods.therp.models.error_choices,
                max_length=60,
                verbose_name="error",
            ),
        ),
        migrations.AlterField(
            model_name="therpstep",
            name="recovery",
            field=models.CharField(
                blank=True,
                choices=apps.failure_events.methods.therp.models.check_choices,
                max_length=60,
                verbose_name="check",
            ),
        ),
        migrations.AlterField(
            model_name="therpstep",
            name="recovery_dependence",
            field=models.CharField(
                choices=apps.failure_events.methods.therp.models.dependence_choices,
                default="zero",
                max_length=60,
                verbose_name="dependence of the checker",
            ),
        ),
        migrations.AlterField(
            model_name="therpstep",
            name="stress",
            field=models.CharField(
                blank=True,
                choices=apps.failure_events.methods.therp.models.stress_choices,
                max_length=60,
                verbose_name="stress",
            ),
        ),
    ]
