from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from apps.accounts.management.arguments import named_account
from apps.sign_in.leavers import hand_over, left_without_an_owner, switch_off
from hra_core.errors import InputError


class Command(BaseCommand):
    help = "End a leaver's sign-ins, tokens and links. What they wrote and signed stays."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email", metavar="EMAIL")
        parser.add_argument(
            "--heir", metavar="EMAIL", help="who owns the studies and teams that only they owned"
        )

    def handle(self, email: str, heir: str | None, **options: Any) -> None:
        user, taker = named_account(email), named_account(heir) if heir else None
        if taker and (taker == user or not taker.is_active):
            raise InputError.at("--heir", "Name someone else, whose account is switched on.")
        tokens = switch_off(user)
        self.stdout.write(f"{user.email} is switched off. Tokens revoked: {tokens}.")
        for target in left_without_an_owner(user):
            name = f"The {target._meta.verbose_name} {str(target)!r}"
            if taker:
                hand_over(target, user, taker)
                self.stdout.write(f"{name} is now owned by {taker.email}.")
            else:
                self.stdout.write(f"{name} has no other owner. Run this again with --heir EMAIL.")
