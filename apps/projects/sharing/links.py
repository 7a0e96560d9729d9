"""Links for experts and readers. None lets its maker do more than their role now does."""

from typing import Any

from django.dispatch import Signal
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from rest_framework.exceptions import PermissionDenied

from apps.accounts.models import User
from apps.projects.edits import editing
from apps.projects.models import Role, Study, reaches

links_lapsed = Signal()
"""Sent with their `digests`. Each receiver stops those that are its own, and says how many."""


def present_role(study: Study, user: User) -> str | None:
    """The request's own `study.role` is from before its turn to write."""
    found = Study.objects.ever_shared_with(user).filter(pk=study.pk).first()
    return found.role if found else None


def note_maker(study: Study, user: User, digest: str, least_role: Role) -> None:
    """Call in the write that makes the link."""
    if not reaches(present_role(study, user), least_role):
        raise PermissionDenied(_("Your role in this study does not allow this change."))
    study.link_makers.create(digest=digest, user=user, least_role=least_role)


def stop_lapsed_links(study: Study, by: User | None) -> None:
    """Call after a change of roles. Each maker's loss is an entry of its own in the history."""
    with editing(study, by):
        for maker in User.objects.filter(pk__in=study.link_makers.values("user")):
            role = present_role(study, maker) if maker.is_active else None
            made = study.link_makers.filter(user=maker)
            digests = [link.digest for link in made if not reaches(role, link.least_role)]
            made.filter(digest__in=digests).delete()
            answers: list[Any] = links_lapsed.send(Study, digests=digests)
            if count := sum(stopped for _receiver, stopped in answers):
                words = ngettext(
                    "Stopped %(count)d link that “%(name)s” had made",
                    "Stopped %(count)d links that “%(name)s” had made",
                    count,
                )
                with editing(study, by) as edit:
                    edit.log(words % {"count": count, "name": maker})
