from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0006_end_ownership_with_the_team_role"),
    ]

    operations = [
        migrations.AddField(
            model_name="study",
            name="pages",
            field=models.JSONField(blank=True, default=list, verbose_name="further pages"),
        ),
        migrations.AddField(
            model_name="study",
            name="purpose",
            field=models.CharField(
                blank=True,
                choices=[
                    ("task_analysis", "A critical task analysis"),
                    ("cream", "CREAM, with a panel"),
                    ("plant_model", "Human failures in a plant model"),
                    ("incident", "An incident"),
                ],
                max_length=20,
                verbose_name="purpose",
            ),
        ),
    ]
