from django.apps import AppConfig


class AssessmentsConfig(AppConfig):
    name = "apps.assessments"

    def ready(self) -> None:
        from apps.assessments import in_force
        from apps.assessments.models import Answer, Counts, CreamSettings, Rating, add_settings
        from apps.projects.effects import SUPPLIERS
        from apps.projects.studies import study_started
        from apps.projects.switches import SWITCHES

        study_started.connect(add_settings)
        SUPPLIERS.append(in_force.results_and_ratings)
        SWITCHES[CreamSettings] = in_force.settings_switches
        SWITCHES[Rating] = in_force.rating_switches
        SWITCHES[Counts] = in_force.counts_switches
        SWITCHES[Answer] = in_force.answer_switches
