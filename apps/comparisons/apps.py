from django.apps import AppConfig


class ComparisonsConfig(AppConfig):
    name = "apps.comparisons"

    def ready(self) -> None:
        from apps.comparisons import in_force
        from apps.comparisons.models import Comparison, Judgment
        from apps.projects.effects import SUPPLIERS
        from apps.projects.switches import SWITCHES

        SUPPLIERS.append(in_force.weights_and_judges)
        SWITCHES[Comparison] = in_force.comparison_switches
        SWITCHES[Judgment] = in_force.judgment_switches
