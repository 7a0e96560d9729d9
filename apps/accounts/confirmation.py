"""Proof that someone reads the mail to an address: a code that is sent only there."""

from datetime import timedelta

from django.conf import settings
from django.core import signing
from django.core.mail import EmailMessage
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts import mail
from apps.accounts.models import User

_LASTS = timedelta(days=365)


def _signer(email: str, occasion: str) -> signing.TimestampSigner:
    return signing.TimestampSigner(salt=f"address {occasion} {email}", sep=".")


def proof_for(email: str, occasion: str) -> str:
    """It holds only for that `occasion`: one invitation, or one account."""
    return _signer(email, occasion).sign("read")


def confirm(user: User, proof: str, occasion: str) -> bool:
    try:
        _signer(user.email, occasion).unsign(proof, max_age=_LASTS)
    except signing.BadSignature:
        return False
    user.address_confirmed = True
    user.save(update_fields=["address_confirmed"])
    return True


def confirmation_letter(user: User) -> EmailMessage:
    """Its link needs the account's sign-in too, so a stranger's click is harmless."""
    link = settings.PUBLIC_URL + reverse(
        "account", query={"proof": proof_for(user.email, str(user.pk))}
    )
    body = _(
        "To confirm that this address is that of your account at HRA Workbench, open this link "
        "and sign in:\n\n%s\n\nIf you have no account there, do nothing."
    )
    return mail.letter(user.email, _("Confirm your address"), body % link)
