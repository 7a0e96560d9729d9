from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.dispatch import Signal
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.projects.edits import Edit, editing, snapshot
from apps.projects.models import Membership, Role, Study
from apps.projects.repeats import mark_first_write

study_started = Signal()
"""Sent with the `edit` that makes a study, for later apps to add the rows that every study has."""


@contextmanager
def starting_study(owner: User, request_key: str = "", **values: Any) -> Iterator[Edit]:
    """Make a study. What the block adds belongs to the same, first, history entry."""
    with transaction.atomic():
        study = Study.objects.create(**values)
        study.role = Role.OWNER
        with editing(study, owner) as edit:
            mark_first_write(edit, request_key)
            edit.summarise(_("Started the study"))
            edit.note(study, None, snapshot(study))
            edit.create(Membership(study=study, user=owner, role=Role.OWNER))
            study_started.send(Study, edit=edit)
            yield edit
