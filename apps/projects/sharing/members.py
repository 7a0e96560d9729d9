"""Giving, changing and taking roles. Each change is recorded in the history of what it opens."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import Q
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from rest_framework.exceptions import PermissionDenied, ValidationError

from apps.accounts.models import User
from apps.projects.edits import Edit, editing, shortened
from apps.projects.models import (
    HistoryEntry,
    Invitation,
    Membership,
    Role,
    Study,
    Team,
    TeamMembership,
    highest,
    reaches,
)
from apps.projects.sharing.links import present_role, stop_lapsed_links


class Person(NamedTuple):
    user: User
    role: Role
    own_role: str | None
    team_role: str | None


def people_of(study: Study) -> list[Person]:
    """All who may see the study, by a role of their own or through its team."""
    own = {each.user: each.role for each in study.memberships.select_related("user")}
    members = study.team.memberships.select_related("user") if study.team else ()
    in_team = {each.user: each.role for each in members}
    return [
        Person(user, highest(own.get(user), in_team.get(user)), own.get(user), in_team.get(user))
        for user in own | in_team
    ]


class TeamEdit:
    """For a team what `Edit` is for a study. A team's history is that of its studies."""

    def __init__(self, team: Team, user: User) -> None:
        self.team, self.user, self.summary = team, user, ""

    def log(self, summary: str) -> None:
        self.summary = self.summary or summary

    def create(self, row: Any) -> Any:
        row.save()
        return row

    def update(self, row: Any, **values: Any) -> Any:
        if changed := {name: v for name, v in values.items() if getattr(row, name) != v}:
            for name, value in changed.items():
                setattr(row, name, value)
            row.version += 1
            row.save()
        return row

    def delete(self, row: Any) -> None:
        row.delete()


@contextmanager
def editing_team(team: Team, user: User) -> Iterator[TeamEdit]:
    """Writes to one team take turns."""
    with transaction.atomic():
        get_object_or_404(Team.objects.select_for_update(no_key=True), pk=team.pk)
        yield (edit := TeamEdit(team, user))
        if edit.summary:
            line = _("In the team “%(team)s”: %(what)s") % {"team": team, "what": edit.summary}
            shared = {"user": user, "author": str(user), "undoable": False, "change_count": 0}
            HistoryEntry.objects.bulk_create(
                HistoryEntry(study_id=study_id, summary=shortened(line, 300), **shared)
                for study_id in team.studies.values_list("pk", flat=True)
            )


def _upheld_by(team_role: str | None) -> set[Role]:
    """The roles in a team's studies that come with this one. An analyst owns those they start."""
    if reaches(team_role, Role.ANALYST):
        return set(Role)
    return {role for role in Role if reaches(team_role, role)}


class Roster:
    """The roles given in one study or one team, while it is being edited."""

    def __init__(self, edit: Edit | TeamEdit) -> None:
        self.edit: Any = edit
        self.target = edit.team if isinstance(edit, TeamEdit) else edit.study
        self.user = edit.user if isinstance(edit, TeamEdit) else edit.entry.user

    def find(self, user: User) -> Membership | TeamMembership | None:
        return self.target.memberships.filter(user=user).first()

    def give(self, user: User, role: str) -> Membership | TeamMembership:
        words = {"name": user, "role": Role(role).label}
        member = self.find(user)
        if member is None:
            self.edit.log(_("Added “%(name)s” as %(role)s") % words)
            if isinstance(self.target, Team):
                member = TeamMembership(team=self.target, user=user, role=role)
            else:
                member = Membership(study=self.target, user=user, role=role)
            self.edit.create(member)
        elif member.role != role:
            words["before"] = member.get_role_display()
            self.edit.log(_("Changed the role of “%(name)s” from %(before)s to %(role)s") % words)
            before = member.role
            self.edit.update(member, role=role)
            self._require_an_owner()
            if reaches(before, role):
                self._end_rights(user, _upheld_by(before) - _upheld_by(role))
        return member

    def remove(self, member: Membership | TeamMembership, *, everywhere: bool = False) -> None:
        """Unless `everywhere`, one who leaves a team keeps their lesser roles in its studies."""
        self.edit.log(_("Removed “%s”") % member)
        self.edit.delete(member)
        self._require_an_owner()
        ending = set(Role) if everywhere else _upheld_by(member.role) & {Role.OWNER}
        self._end_rights(member.user, ending)

    def hand_over(self, giver: User, taker: User) -> None:
        if giver == taker:
            raise ValidationError({"id": [_("Choose someone other than yourself.")]})
        self.edit.log(_("Handed the ownership over to “%s”") % taker)
        self.give(taker, Role.OWNER)
        if (own := self.find(giver)) and own.role == Role.OWNER:
            self.give(giver, Role.ANALYST)

    def _end_rights(self, user: User, own_roles: set[Role]) -> None:
        """What would outlast a lost role, or bring it back. `own_roles` end in a team's studies."""
        if isinstance(self.target, Study):
            self.target.invitations.filter(email=user.email).delete()
            stop_lapsed_links(self.target, self.user)
            return
        within = Q(team=self.target) | Q(study__team=self.target)
        Invitation.objects.filter(within, email=user.email).delete()
        for study in self.target.studies.order_by("pk"):
            with editing(study, self.user) as edit:
                # It may have left the team while this waited for its turn.
                held = study.memberships.filter(user=user, study__team=self.target)
                if own := held.filter(role__in=own_roles).first():
                    words = {"name": user, "role": own.get_role_display()}
                    edit.log(
                        _("Ended the role of “%(name)s” as %(role)s, with the one in the team")
                        % words
                    )
                    edit.delete(own)
                stop_lapsed_links(study, self.user)

    def _require_an_owner(self) -> None:
        if self.target.memberships.filter(role=Role.OWNER).exists():
            return
        if isinstance(self.target, Team):
            raise ValidationError({"role": [_("A team needs an owner. Name another one first.")]})
        # Read again, since it may have been moved while this write waited for its turn.
        if Study.objects.filter(pk=self.target.pk, team=None).exists():
            raise ValidationError({"role": [_("A study needs an owner. Name another one first.")]})


@contextmanager
def roster_of(target: Study | Team, user: User) -> Iterator[Roster]:
    with editing_team(target, user) if isinstance(target, Team) else editing(target, user) as edit:
        yield Roster(edit)


def move_study(edit: Edit, mover: User, team: Team | None) -> None:
    """Into a team, or out of all. Whoever moves a study stays its owner, so it always has one."""
    study = edit.study
    study.refresh_from_db(fields=["team", "version"])
    if present_role(study, mover) != Role.OWNER:  # Else the move would give a lost role back.
        raise PermissionDenied(_("Your role in this study does not allow this change."))
    if team == study.team:
        return
    if team:
        edit.log(_("Moved the study into the team “%s”") % team)
    else:
        edit.log(_("Moved the study out of the team “%s”") % study.team)
    if not (team and team.memberships.filter(user=mover, role=Role.OWNER).exists()):
        Roster(edit).give(mover, Role.OWNER)
    edit.update(study, team=team)
    stop_lapsed_links(study, mover)
