from django.apps import AppConfig


class RiskConfig(AppConfig):
    name = "apps.risk"

    def ready(self) -> None:
        from apps.failure_events import uses
        from apps.fault_trees import figures
        from apps.projects.edits import write_ending
        from apps.risk.editor_figures import EditorFigures
        from apps.risk.event_uses import uses_in
        from apps.risk.jobs import TREE_JOBS
        from apps.risk.renaming import follow_renamings
        from apps.risk.subjects import Subjects
        from apps.runs.jobs import JOBS

        JOBS.update(TREE_JOBS)
        figures.of_study = lambda study: EditorFigures(Subjects(study))
        uses.of_study = uses_in
        write_ending.connect(follow_renamings)
