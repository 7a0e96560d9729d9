"""Which models go into an archive, and with which fields.

Every `StudyPart` is an input unless it is named here, so a new one needs no line.
"""

from dataclasses import dataclass
from enum import Enum
from functools import cache, cached_property

from django.apps import apps
from django.db.models import Model

from apps.accounts.models import User
from apps.common.stored_names import stored_name
from apps.projects.archive.values import Column
from apps.projects.models import Study, StudyPart


class Part(Enum):
    INPUTS = "inputs"
    RUNS = "runs"
    FILES = "files"
    HISTORY = "history"
    REVIEW = "review"


_PARTS = {
    "projects.study": Part.INPUTS,
    "runs.run": Part.RUNS,
    "failure_events.attachedcontent": Part.FILES,
    "projects.historyentry": Part.HISTORY,
    "projects.change": Part.HISTORY,
    "reviews.renumbering": Part.REVIEW,
    "reviews.revision": Part.REVIEW,
    "reviews.decision": Part.REVIEW,
    "reviews.frozenfile": Part.REVIEW,
    "reviews.comment": Part.REVIEW,
}

LEFT_OUT = {
    "projects.membership": "Access does not travel.",
    "projects.invitation": "A secret.",
    "projects.linkmaker": "It belongs to a secret.",
    "experts.link": "A secret.",
    "risk.dependencenotice": "It says which of this server's users have read it.",
    "request_runs.requestrun": "It is an answer for one of this server's users.",
    "request_runs.payload": "It belongs to such an answer.",
    "reviews.readinglink": "A secret.",
    "notifications.notification": "It is addressed to one of this server's users.",
}
"""Models with study data that no archive holds, and why."""

_FIELDS_LEFT_OUT = {
    "projects.study": {"status", "team", "updated_at", "deleted_at", "stamps"},
    "projects.historyentry": {"undoable", "change_count", "request_key", "response"},
    "projects.change": {"place"},
    "reviews.revision": {"user"},
    "reviews.comment": {"user"},
    "runs.run": {
        *("input_hash", "status", "progress", "failure", "message"),
        *("attempts", "claim", "sent_at", "heard_at"),
    },
}
"""What only this server needs, or the import works out afresh."""


@dataclass(frozen=True)
class Table:
    model: type[Model]
    part: Part

    @property
    def name(self) -> str:
        return stored_name(self.model)

    @cached_property
    def columns(self) -> dict[str, Column]:
        """Without the id, which every row has."""
        left_out = {"id", "study", "version", *_FIELDS_LEFT_OUT.get(self.name, ())}
        return {f.name: f for f in self.model._meta.concrete_fields if f.name not in left_out}

    @cached_property
    def references(self) -> dict[str, type[Model]]:
        """The columns that hold the id of another archived row."""
        targets = {name: column.related_model for name, column in self.columns.items()}
        return {name: to for name, to in targets.items() if isinstance(to, type) and to is not User}

    @cached_property
    def links(self) -> dict[str, type[Model]]:
        """The same, by the names of the rows' attributes."""
        return {self.columns[name].attname: to for name, to in self.references.items()}

    @cached_property
    def people(self) -> list[str]:
        """The columns that hold an account, which an archive gives as a name."""
        return [name for name, column in self.columns.items() if column.related_model is User]

    @property
    def is_sealed(self) -> bool:
        """Its rows have a `seal` too, which is no column: see runs.py."""
        return self.part is Part.RUNS

    @property
    def belongs_by(self) -> str:
        """The lookup that leads to its study."""
        return {"projects.study": "pk", "projects.change": "entry__study"}.get(self.name, "study")


@cache
def tables() -> dict[str, Table]:
    found = {}
    for model in apps.get_models():
        name = stored_name(model)
        if name in _PARTS or (issubclass(model, StudyPart) and name not in LEFT_OUT):
            found[name] = Table(model, _PARTS.get(name, Part.INPUTS))
    return found


def table_of(model: type[Model]) -> Table:
    return tables()[stored_name(model)]


def input_tables() -> list[Table]:
    return [table for table in tables().values() if table.part is Part.INPUTS]


STUDY = stored_name(Study)
