from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from apps.accounts.management.arguments import named_account
from apps.accounts.passwords import printed_link


class Command(BaseCommand):
    help = "Let an account that was switched off sign in again, with its roles and a new password."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email", metavar="EMAIL")

    def handle(self, email: str, **options: Any) -> None:
        user = named_account(email)
        user.is_active = True
        user.save(update_fields=["is_active"])
        self.stdout.write(printed_link(user))
