"""Making, sending and accepting invitations."""

from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

from django.core.mail import EmailMessage
from django.http import Http404, HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from rest_framework.exceptions import PermissionDenied

from apps.accounts import mail
from apps.accounts.confirmation import proof_for
from apps.accounts.models import User
from apps.common.tokens import digest, new_secret
from apps.projects.addresses import site_address
from apps.projects.models import Invitation, Role, Team, highest
from apps.projects.sharing.members import Roster, roster_of


def invite(roster: Roster, user: User, role: str, email: str, days: int) -> tuple[Invitation, str]:
    """The stored invitation and its secret, which cannot be found again."""
    secret, invitations = new_secret(), roster.target.invitations
    invitations.filter(expires_at__lte=timezone.now()).delete()
    if email:
        invitations.filter(email=email).delete()
    invitation = invitations.create(
        role=role,
        email=email,
        digest=digest(secret),
        invited_by=user,
        expires_at=timezone.now() + timedelta(days),
    )
    words = {"who": invitation, "role": Role(role).label}
    _record(roster, _("Invited %(who)s as %(role)s") % words)
    return invitation, secret


def revoke(roster: Roster, invitation: Invitation) -> None:
    _record(roster, _("Revoked the invitation of %s") % invitation)
    invitation.delete()


def _record(roster: Roster, summary: str) -> None:
    """Whom a team invites is no concern of its studies until they join."""
    if not isinstance(roster.target, Team):
        roster.edit.log(summary)


def written_out(
    invitation: Invitation, secret: str, request: HttpRequest
) -> tuple[dict[str, Any], EmailMessage | None]:
    """What its maker gets to pass on, and the letter if one can be mailed."""
    site = site_address(request)
    url, opening = site + reverse("invitation", args=[secret]), invitation_in_words(invitation)
    terms = _("The link works once, until %s. If you have no account, it lets you make one.")
    terms %= f"{date_format(invitation.expires_at, 'DATETIME_FORMAT')} UTC"
    message = f"{opening}\n\n{url}\n\n{terms}"
    letter, warnings = None, []
    if invitation.email and mail.can_mail_links():
        subject = _("Invitation to “%s”") % invitation.target
        # Its maker sees the link too, so only this addition shows that it came by mail.
        mailed = f"{url}?mailed={proof_for(invitation.email, invitation.digest)}"
        body = message.replace(url, mailed)
        letter = mail.letter(invitation.email, subject, body, [invitation.invited_by.email])
    elif invitation.email:
        warnings.append(_("No e-mail was sent: this server is not set up for it."))
    if urlsplit(url).hostname in ("localhost", "127.0.0.1", "::1"):
        warnings.append(
            _(
                "This link opens only on this computer. For others, start the server with "
                "--host 0.0.0.0, open it by its network address, and invite again."
            )
        )
    issued = {"id": invitation.pk, "expires_at": invitation.expires_at, "url": url}
    return issued | {"message": message, "sent": False, "warnings": warnings}, letter


def invitation_in_words(invitation: Invitation) -> str:
    words = (
        _("%(owner)s invites you to the team “%(name)s” in HRA Workbench, as %(role)s.")
        if isinstance(invitation.target, Team)
        else _("%(owner)s invites you to the study “%(name)s” in HRA Workbench, as %(role)s.")
    )
    role = invitation.get_role_display()
    return words % {"owner": invitation.invited_by, "name": invitation.target, "role": role}


def find_invitation(secret: str) -> Invitation | None:
    """None alike for one that is used, revoked, expired or made up."""
    return Invitation.objects.live().filter(digest=digest(secret)).first()


def is_for(invitation: Invitation, user: User) -> bool:
    return invitation.email in ("", user.email)


def accept(invitation: Invitation, user: User) -> None:
    """It never lowers a role, and is not used up by someone who has as high a one already."""
    if not is_for(invitation, user):
        raise PermissionDenied(_("This invitation is for another e-mail address."))
    with roster_of(invitation.target, user) as roster:
        if not Invitation.objects.live().filter(pk=invitation.pk).exists():
            raise Http404  # It went while this write waited for its turn.
        held = roster.find(user)
        is_news = not held or highest(held.role, invitation.role) != held.role
        if is_news:
            words = {"role": invitation.get_role_display(), "owner": invitation.invited_by}
            roster.edit.log(_("Joined as %(role)s, invited by “%(owner)s”") % words)
            roster.give(user, invitation.role)
        if is_news or invitation.email:
            invitation.delete()
