from django.apps import AppConfig


class ExpertsConfig(AppConfig):
    name = "apps.experts"

    def ready(self) -> None:
        from apps.experts.closed_rounds import keep_closed_rounds
        from apps.experts.links import stop_links
        from apps.experts.models import add_first_round
        from apps.projects.edits import write_ending
        from apps.projects.sharing.links import links_lapsed
        from apps.projects.studies import study_started

        study_started.connect(add_first_round)
        links_lapsed.connect(stop_links)
        write_ending.connect(keep_closed_rounds)
