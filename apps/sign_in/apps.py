from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in


class SignInConfig(AppConfig):
    name = "apps.sign_in"

    def ready(self) -> None:
        from apps.sign_in.sessions import note_the_time

        user_logged_in.connect(note_the_time)
