from django.apps import AppConfig


class RiskConfig(AppConfig):
    name = "apps.risk"

    def ready(self) -> None:
        from apps.fault_trees import figures
        from apps.risk.editor_figures import EditorFigures
        from apps.risk.jobs import TREE_JOBS
        from apps.risk.subjects import Subjects
        from apps.runs.jobs import JOBS

        JOBS.update(TREE_JOBS)
        figures.of_study = lambda study: EditorFigures(Subjects(study))
