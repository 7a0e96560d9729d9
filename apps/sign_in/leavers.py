"""Switching an account off. What it wrote and signed stays, under its name."""

from django.db import transaction
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.projects.models import Invitation, Role, Study, Team
from apps.projects.sharing.links import stop_lapsed_links
from apps.projects.sharing.members import people_of, roster_of
from apps.sign_in import factors
from apps.sign_in.sessions import end_sessions_of


@transaction.atomic
def switch_off(user: User) -> int:
    """Ends every way in, and every link that they made. Returns how many tokens there were."""
    user.is_active = False
    user.set_unusable_password()
    user.save(update_fields=["is_active", "password"])
    factors.remove_all(user)
    end_sessions_of(user)
    user.identities.all().delete()
    Invitation.objects.filter(invited_by=user).delete()
    for study in Study.objects.filter(link_makers__user=user).distinct().order_by("pk"):
        stop_lapsed_links(study, None)
    return user.tokens.all().delete()[0]


def left_without_an_owner(user: User) -> list[Study | Team]:
    """The teams, and the studies outside them, that nobody who can still sign in owns."""
    teams = Team.objects.visible_to(user)
    teams = teams.exclude(
        pk__in=Team.objects.filter(memberships__role=Role.OWNER, memberships__user__is_active=True)
    )
    studies = Study.objects.visible_to(user).filter(team=None)
    owned = (
        (study, any(x.role == Role.OWNER and x.user.is_active for x in people_of(study)))
        for study in studies
    )
    return [*teams, *(study for study, has_owner in owned if not has_owner)]


def hand_over(target: Study | Team, leaver: User, heir: User) -> None:
    with roster_of(target, leaver) as roster:
        words = {"leaver": leaver, "heir": heir}
        text = _("The administrator switched off “%(leaver)s”, and made “%(heir)s” an owner")
        roster.edit.log(text % words)
        roster.give(heir, Role.OWNER)
