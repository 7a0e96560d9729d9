from django.apps import AppConfig


class TaskAnalysesConfig(AppConfig):
    name = "apps.task_analyses"

    def ready(self) -> None:
        from apps.projects.studies import study_started
        from apps.task_analyses.positions import add_goal
        from apps.task_analyses.register import take_the_teams_matrix

        study_started.connect(add_goal)
        study_started.connect(take_the_teams_matrix)
