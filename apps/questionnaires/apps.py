from django.apps import AppConfig


class QuestionnairesConfig(AppConfig):
    name = "apps.questionnaires"

    def ready(self) -> None:
        from apps.experts.invitations import STUDY_NAMES
        from apps.questionnaires.wordings import Wordings

        STUDY_NAMES.append(lambda study, language: Wordings(study, language).study_name())
