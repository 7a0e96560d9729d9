from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from apps.accounts.management.arguments import named_account
from apps.accounts.passwords import printed_link
from hra_core.errors import InputError


class Command(BaseCommand):
    help = "Print a link with which someone chooses a new password. It sends no e-mail."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email", metavar="EMAIL")

    def handle(self, email: str, **options: Any) -> None:
        user = named_account(email)
        if not user.is_active:
            raise InputError.at(email, "This account is switched off. Use switch_on_user.")
        self.stdout.write(printed_link(user))
