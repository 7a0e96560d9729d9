from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("fault_trees", "0002_hand_models_to_risk"),
    ]

    operations = [
        migrations.AddField(
            model_name="treesettings",
            name="currency",
            field=models.CharField(blank=True, max_length=12, verbose_name="currency"),
        ),
        migrations.AddField(
            model_name="treesettings",
            name="dependence_rule",
            field=models.CharField(
                choices=[
                    ("strongest", "The earlier failure with the highest level"),
                    ("previous", "The failure just before it"),
                ],
                default="strongest",
                max_length=60,
                verbose_name="a failure depends on",
            ),
        ),
    ]
