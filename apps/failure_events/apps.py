from django.apps import AppConfig


class FailureEventsConfig(AppConfig):
    name = "apps.failure_events"

    def ready(self) -> None:
        from apps.failure_events import in_force
        from apps.failure_events.models import Quantification, WorksheetAnswer
        from apps.failure_events.registry import METHODS
        from apps.projects.effects import SUPPLIERS
        from apps.projects.switches import SWITCHES
        from apps.runs.jobs import JOBS

        SUPPLIERS.append(in_force.means_and_worksheets)
        SWITCHES[Quantification] = in_force.quantification_switches
        SWITCHES[WorksheetAnswer] = in_force.answer_switches
        for method in METHODS.values():
            JOBS.update(method.jobs)
            SWITCHES.update(method.switches)
