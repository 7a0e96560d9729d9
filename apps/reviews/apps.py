from django.apps import AppConfig
from django.db.models.signals import post_save


class ReviewsConfig(AppConfig):
    name = "apps.reviews"

    def ready(self) -> None:
        from apps.archives.signals import renumbering, study_imported
        from apps.projects.sharing.links import links_lapsed
        from apps.reviews import archive
        from apps.reviews.models import stop_reading_links
        from apps.reviews.status import lapse_approval

        post_save.connect(lapse_approval, "projects.HistoryEntry")
        links_lapsed.connect(stop_reading_links)
        renumbering.connect(archive.take_in)
        study_imported.connect(archive.set_first_status)
