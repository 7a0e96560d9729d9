from django.apps import AppConfig


class AssessmentsConfig(AppConfig):
    name = "apps.assessments"

    def ready(self) -> None:
        from apps.assessments.models import add_settings
        from apps.projects.studies import study_started

        study_started.connect(add_settings)
