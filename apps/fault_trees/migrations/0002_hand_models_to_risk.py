from django.db import migrations

_MOVED = ("ChangeCost", "ScenarioChange", "Scenario", "OwnChange", "Dependence")


class Migration(migrations.Migration):
    """Their tables stay as they are, for `risk` to take over."""

    dependencies = [("fault_trees", "0001_initial")]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[migrations.DeleteModel(name) for name in _MOVED]
        )
    ]
