"""Which account a provider's word opens."""

from contextlib import suppress
from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import IntegrityError, transaction
from django.urls import Resolver404, resolve
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.projects.models import Invitation
from apps.projects.sharing.invitations import find_invitation
from apps.sign_in.models import Identity
from apps.sign_in.provider import Claims, Refused


def account_for(claims: Claims, next_page: str, joining: User | None = None) -> User:
    """`joining` has proved to own an account here, and has asked to connect it."""
    assert settings.PROVIDER
    known = {"issuer": settings.PROVIDER.issuer, "subject": claims.subject}
    try:
        with transaction.atomic():
            identity = Identity.objects.filter(**known).first()
            user = identity.user if identity else joining or _by_address(claims, next_page)
            if not user.is_active:
                raise Refused(_("Your account here is switched off. Ask whoever runs this server."))
            if joining and user != joining:
                raise Refused(_("That company account is connected to another one here."))
            if not identity:
                Identity.objects.create(user=user, **known)
    except IntegrityError:
        # An address may have passed to a new employee, who must not inherit the account.
        cause = _(
            "The account here is connected to another company account. "
            "Ask whoever runs this server."
        )
        raise Refused(cause) from None
    return user


def _by_address(claims: Claims, next_page: str) -> User:
    try:
        validate_email(claims.email)
    except ValidationError:
        raise Refused(_("Your company account has no e-mail address. It needs one.")) from None
    # Lower case would make a plain letter of some others, such as the kelvin sign.
    if not claims.email.isascii() or len(email := claims.email.lower()) > 254:
        raise Refused(_("Your company account's e-mail address cannot be used here."))
    if user := User.objects.filter(email=email).first():
        # Whoever made an unconfirmed account may have given someone else's address, and waits.
        if claims.is_verified and user.address_confirmed:
            return user
        cause = _(
            "There is an account for %s here, but it is not certain that it is yours, since the "
            "address is not verified on both sides. Sign in with its password and connect the "
            "two on your account page, or ask whoever runs this server for a link."
        )
        raise Refused(cause % email)
    if not _is_welcome(email, claims.is_verified, next_page):
        raise Refused(_("%s has no account here. Ask the owner of a study to invite you.") % email)
    user = User.objects.create_user(email, claims.name)
    user.address_confirmed = claims.is_verified
    user.save(update_fields=["address_confirmed"])
    return user


def _is_welcome(email: str, is_verified: bool, next_page: str) -> bool:
    assert settings.PROVIDER
    with suppress(Resolver404):
        route = resolve(urlsplit(next_page).path)
        held = route.view_name == "invitation" and find_invitation(route.kwargs["secret"])
        if held and held.email in ("", email):
            return True
    is_invited = Invitation.objects.live().filter(email=email).exists()
    is_colleague = email.rpartition("@")[2] in settings.PROVIDER.domains
    return settings.OPEN_SIGN_UP or (is_verified and (is_invited or is_colleague))
