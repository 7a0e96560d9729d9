from django.utils import timezone

from apps.questionnaires.models import SeenWording


def keep_a_wording(study):
    """For the first expert, without an answer, which would move the study's results."""
    SeenWording.objects.create(
        study_id=study.id,
        expert_id=study.all("experts/")[0]["id"],
        round_id=study.all("rounds/")[0]["id"],
        language="fa",
        lines=[["Time of day", "زمان انجام کار"]],
        digest="0" * 64,
        seen_at=timezone.now(),
    )
