from django.apps import AppConfig


class FaultTreesConfig(AppConfig):
    name = "apps.fault_trees"

    def ready(self) -> None:
        from apps.fault_trees import in_force
        from apps.fault_trees.models import Node
        from apps.projects.effects import SUPPLIERS
        from apps.projects.switches import SWITCHES

        SUPPLIERS.append(in_force.value_sources)
        SWITCHES[Node] = in_force.node_switches
