"""The review's part in importing an archive: its rules, its seals, and the ids that it froze."""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from pydantic import AwareDatetime, Field, TypeAdapter, ValidationError

from apps.archives.contents import Contents
from apps.archives.ids import NewIds
from apps.archives.tables import input_tables
from apps.common.stored_names import models_by_name, stored_name
from apps.projects.archive.rules import JSON_CHECKS, place_of, refuse_any
from apps.projects.archive.values import read_id
from apps.projects.models import LONG_TEXT, Study
from apps.reviews import frozen
from apps.reviews.items import KINDS, read_key
from apps.reviews.models import Comment, Decision, FrozenFile, Renumbering, Revision
from apps.reviews.status import set_status
from hra_core.errors import Problem


class _EarlierText(frozen.Recorded):
    text: str = Field(max_length=LONG_TEXT, pattern="^[^\\x00]*$")
    until: AwareDatetime


_EARLIER_TEXTS = TypeAdapter(list[_EarlierText])


def take_in(contents: Contents, ids: NewIds, **_signal: Any) -> None:
    refuse_any(_revision_problems(contents))
    refuse_any(_comment_problems(contents))
    for comment in contents.of(Comment).values():
        if key := read_key(comment.item):
            model = models_by_name()[KINDS[key.kind].table]
            comment.item = str(key._replace(id=ids.of(model, key.id)))
    renumberings = contents.of(Renumbering)
    for earlier in renumberings.values():
        earlier.pairs = {
            name: [[old, ids.of(models_by_name()[name], last)] for old, last in pairs]
            for name, pairs in earlier.pairs.items()
        }
    if first_moves := [each for each in contents.of(Revision).values() if not each.imported]:
        pairs = {table.name: ids.pairs(table.model) for table in input_tables()}
        free = max(renumberings, default=0) + 1
        renumberings[free] = Renumbering(pk=free, pairs=pairs)
        for revision in first_moves:
            revision.renumbering_id = free


def set_first_status(study: Study, **_signal: Any) -> None:
    set_status(study)


def _pairs_of_ids(value: Any) -> None:
    names = {table.name for table in input_tables()}
    if not (isinstance(value, dict) and names >= value.keys()):
        raise ValueError(_("This should be an object whose names are those of tables."))
    for pairs in value.values():
        if type(pairs) is not list or not all(type(p) is list and len(p) == 2 for p in pairs):
            raise ValueError(_("Give pairs of ids."))
        for old, new in pairs:
            read_id(old)
            read_id(new)


JSON_CHECKS["reviews.renumbering.pairs"] = _pairs_of_ids  # `take_in` gives them their new ids.


def _earlier_texts(value: Any) -> None:
    try:
        _EARLIER_TEXTS.validate_json(json.dumps(value))
    except ValidationError:
        raise ValueError(_("Give a list, each with a `text` and the time `until`.")) from None


JSON_CHECKS["reviews.comment.earlier"] = _earlier_texts


def _revision_problems(contents: Contents) -> Iterator[Problem]:
    revisions = contents.of(Revision).values()
    if sorted(each.number for each in revisions) != list(range(1, len(revisions) + 1)):
        yield Problem(stored_name(Revision), _("Revisions are numbered from 1 with no gap."))
    files: dict[int, dict[str, bytes]] = defaultdict(dict)
    for file in contents.of(FrozenFile).values():
        files[file.revision_id][file.name] = bytes(file.content)
    decisions = {decision.revision_id: decision for decision in contents.of(Decision).values()}
    for revision in revisions:
        if cause := _broken_seal(revision, decisions.get(revision.pk), files[revision.pk]):
            yield Problem(place_of(revision), f"{revision}: {cause}")


def _broken_seal(revision: Revision, decision: Decision | None, files: frozen.Files) -> str:
    wanted = {*frozen.AT_SUBMISSION, *(frozen.issued_with(decision, files) if decision else ())}
    if odd := sorted(wanted ^ files.keys()):
        return _("These files are missing, or do not belong to it: %s.") % ", ".join(odd)
    if revision.digest != frozen.revision_digest(revision, files):
        return _("It has been changed since it was submitted.")
    if decision and decision.digest != frozen.decision_digest(decision, revision, files):
        return _("Its decision has been changed since it was made.")
    try:
        frozen.RESULT_LIST.validate_json(files[frozen.RESULTS])
        frozen.FINDING_LIST.validate_json(files[frozen.FINDINGS])
    except ValidationError as error:
        return _("Its results or findings cannot be read: %s.") % error.errors()[0]["msg"]
    return ""


def _comment_problems(contents: Contents) -> Iterator[Problem]:
    comments = contents.of(Comment)
    for comment in comments.values():
        if comment.item and not read_key(comment.item):
            yield Problem(place_of(comment, "item"), _("This names no kind of item."))
        if comment.parent_id and comments[comment.parent_id].parent_id:
            cause = _("A reply answers the first comment of its thread.")
            yield Problem(place_of(comment, "parent"), cause)
