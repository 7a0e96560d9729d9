from typing import Any

from django.core.management.base import BaseCommand, CommandError

from apps.projects.models import RESTORABLE_FOR, Study
from apps.projects.purge import purge_expired_studies


class Command(BaseCommand):
    help = f"Erase the studies that were deleted more than {RESTORABLE_FOR.days} days ago."

    def handle(self, **options: Any) -> None:
        self.stdout.write(f"Studies erased: {purge_expired_studies()}")
        if left := Study.objects.expired().count():
            raise CommandError(f"Studies that could not be erased: {left}")
