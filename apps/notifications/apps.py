from django.apps import AppConfig


class NotificationsConfig(AppConfig):
    name = "apps.notifications"

    def ready(self) -> None:
        from apps.notifications import occasions, post
        from apps.projects.edits import write_ending
        from apps.runs.chores import CHORES
        from apps.runs.recovery import run_ended

        write_ending.connect(occasions.tell_of_a_write)
        run_ended.connect(occasions.tell_of_a_long_run)
        CHORES[post.send_waiting_mail] = 2
        CHORES[occasions.tell_of_due_actions] = 900
        CHORES[post.forget_the_old] = 86_400
