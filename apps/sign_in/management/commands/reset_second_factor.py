from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from apps.accounts.management.arguments import named_account
from apps.sign_in.factors import remove_all
from apps.sign_in.sessions import end_sessions_of


class Command(BaseCommand):
    help = "For someone who has lost their second factor and their recovery codes."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email", metavar="EMAIL")

    def handle(self, email: str, **options: Any) -> None:
        user = named_account(email)
        end_sessions_of(user)  # The lost phone may be signed in.
        remove_all(user)
        self.stdout.write(f"{user.email} has no second factor now, and is signed out everywhere.")
