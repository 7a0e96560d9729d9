from django.apps import AppConfig


class RequestRunsConfig(AppConfig):
    name = "apps.request_runs"

    def ready(self) -> None:
        from apps.common.progress import moment_taken, progressed
        from apps.projects.edits import write_ending
        from apps.request_runs import lifecycle, replay
        from apps.runs.chores import CHORES

        progressed.connect(replay.note_progress)
        moment_taken.connect(replay.note_moment)
        write_ending.connect(replay.note_write)
        CHORES[lifecycle.recover_lost] = 5
        CHORES[lifecycle.forget_the_old] = 900
