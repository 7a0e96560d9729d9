from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class ProjectsConfig(AppConfig):
    name = "apps.projects"

    def ready(self) -> None:
        autodiscover_modules("in_force")  # Each adds to `SUPPLIERS` and `SWITCHES`.
