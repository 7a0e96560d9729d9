from django.apps import AppConfig


class FailureEventsConfig(AppConfig):
    name = "apps.failure_events"

    def ready(self) -> None:
        from apps.failure_events.registry import METHODS
        from apps.projects.switches import SWITCHES
        from apps.runs.jobs import JOBS

        for method in METHODS.values():
            JOBS.update(method.jobs)
            SWITCHES.update(method.switches)
