from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class ProjectsConfig(AppConfig):
    name = "apps.projects"

    def ready(self) -> None:
        from apps.projects.archive.rules import JSON_CHECKS
        from apps.projects.pages import check_pages

        JSON_CHECKS["projects.study.pages"] = check_pages
        autodiscover_modules("in_force")  # Each adds to `SUPPLIERS` and `SWITCHES`.
