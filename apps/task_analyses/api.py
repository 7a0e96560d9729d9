from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.api import Conflict
from apps.common.serializers import ChoiceField, StrictSerializer, TextField, WholeField, refuse
from apps.projects.edits import shortened
from apps.projects.query_strings import read_query
from apps.projects.viewsets import InStudy, StudyPartViewSet, VersionedSerializer, recorded
from apps.task_analyses.models import Photograph, Task
from apps.task_analyses.outline import Outline
from apps.task_analyses.photographs import LONGEST_CONTENT, check_photograph
from apps.task_analyses.positions import After, End, add_rows, free_positions, goal_of
from hra_core.cream.failures import FAILURE_TYPES
from hra_core.errors import InputError
from hra_core.formats.tasks.layout import read_pasted_tasks
from hra_core.formats.tasks.nesting import DETAILS

MOST_PHOTOGRAPHS = 60


class Placement(StrictSerializer):
    parent = InStudy(  # type: ignore[assignment]
        queryset=Task.objects.all(),
        required=False,
        allow_null=True,
        help_text="Left out, it is the parent of `after`, or else the study's goal.",
    )
    after = InStudy(
        queryset=Task.objects.all(),
        required=False,
        allow_null=True,
        write_only=True,
        help_text="The sibling to follow. Null is first; left out is last.",
    )


class TaskSerializer(Placement, VersionedSerializer[Task]):
    class Meta:
        model = Task
        fields = [
            "id",
            "version",
            "parent",
            "after",
            "title",
            "plan",
            "activity",
            "failure",
            "own_nominal",
            "own_nominal_reason",
            "asked",
            *DETAILS,
            "number",
        ]

    number = serializers.SerializerMethodField(help_text="Like 2.1. Given when tasks are read.")

    def get_number(self, task: Task) -> str | None:
        outline: Outline | None = self.context.get("outline")
        node = outline.by_id.get(task.pk) if outline else None
        return node.number if node else None

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        stored = self.instance
        if stored and values.get("failure", stored.failure) != stored.failure:
            # An own value replaces one type's nominal value, and says nothing of another's.
            values.setdefault("own_nominal", None)
        if self.resulting(values, "own_nominal") is not None:
            if self.resulting(values, "failure") not in FAILURE_TYPES:
                raise refuse("own_nominal", _("Choose a failure type first."))
            if not self.resulting(values, "own_nominal_reason"):
                cause = _("Say why the table's value is replaced.")
                raise refuse("own_nominal_reason", cause)
        return values


class PasteSerializer(Placement):
    text = TextField(trim_whitespace=False, help_text="Rows as a spreadsheet copies them.")


class PastedSerializer(serializers.Serializer[Any]):
    ids = serializers.ListField(child=serializers.IntegerField())
    notes = serializers.ListField(child=serializers.CharField())


class AskingSerializer(StrictSerializer):
    which = ChoiceField(
        ["top", "steps", "none"], help_text="`top` is the tasks directly beneath the goal."
    )


class DeletionQuery(StrictSerializer):
    beneath = WholeField(
        required=False, min_value=0, help_text="Only if just this many tasks are beneath it."
    )


@extend_schema_view(destroy=extend_schema(parameters=[DeletionQuery]))
class TaskViewSet(StudyPartViewSet):
    """The task hierarchy, in reading order. Changing `parent` or `after` moves a task.

    Deleting one deletes all beneath it.
    """

    queryset = Task.objects.all()
    serializer_class = TaskSerializer
    outline: Outline | None = None

    def get_serializer_context(self) -> dict[str, Any]:
        return {**super().get_serializer_context(), "outline": self.outline}

    def list(self, request: Request, **route: Any) -> Response:
        self.outline = Outline(self.study)
        ids = [node.id for node in self.paginate_queryset(self.outline.nodes) or ()]
        tasks = self.get_queryset().in_bulk(ids)
        page = [tasks[task_id] for task_id in ids if task_id in tasks]
        return self.get_paginated_response(self.get_serializer(page, many=True).data)

    def retrieve(self, request: Request, **route: Any) -> Response:
        self.outline = Outline(self.study)
        return super().retrieve(request, **route)

    def create_row(self, values: dict[str, Any]) -> Any:
        parent, after = self._placement(values)
        self.edit.summarise(_("Added task “%s”") % shortened(Task(title=values.get("title", ""))))
        [position] = free_positions(self.edit, parent, after)
        return super().create_row({**values, "parent": parent, "position": position})

    def update_row(self, row: Task, values: dict[str, Any]) -> None:
        if "after" not in values and values.get("parent", row.parent) == row.parent:
            return super().update_row(row, values)
        if row.parent_id is None:
            raise refuse("parent", _("The goal stays at the top."))
        if not values.get("after"):
            values.setdefault("parent", row.parent)
        parent, after = self._placement(values)
        if after == row:
            raise refuse("after", _("A task cannot follow itself."))
        self.edit.summarise(_("Moved task “%s”") % shortened(row))
        [position] = free_positions(self.edit, parent, after)
        super().update_row(row, {**values, "parent": parent, "position": position})
        if Task.broken_rule(self.study, [row.pk]):
            raise refuse("parent", _("A task cannot be moved beneath itself."))
        return None

    def delete_row(self, row: Task) -> None:
        if row.parent_id is None:
            raise refuse("id", _("The goal cannot be deleted. You can rename it."))
        outline = Outline(self.study)
        ids = [node.id for node in outline.subtree(outline.by_id[row.pk])]
        expected = read_query(DeletionQuery, self.request.query_params).get("beneath")
        if expected not in (None, len(ids) - 1):
            raise Conflict(_("Someone has changed the steps beneath this task, so it was kept."))
        tasks = self.get_queryset().in_bulk(ids)
        self.edit.delete(*(tasks[task_id] for task_id in ids))

    @extend_schema(responses={201: PastedSerializer})
    @action(["POST"], detail=False, serializer_class=PasteSerializer)
    @recorded
    def paste(self, request: Request, **route: Any) -> Response:
        """Add rows copied from a spreadsheet: all of them, or none."""
        values = self.valid()
        try:
            pasted = read_pasted_tasks(values["text"])
        except InputError as error:
            raise refuse("text", *error.problems) from None
        count = len(pasted.rows)
        self.edit.summarise(ngettext("Pasted %d task", "Pasted %d tasks", count) % count)
        tasks = add_rows(self.edit, pasted.rows, *self._placement(values))
        answer = {"ids": [task.pk for task in tasks], "notes": pasted.notes}
        return Response(answer, status.HTTP_201_CREATED)

    @extend_schema(responses={204: None})
    @action(["POST"], detail=False, serializer_class=AskingSerializer)
    @recorded
    def ask(self, request: Request, **route: Any) -> Response:
        """Ask the panel about many tasks at once, and about no others."""
        outline = Outline(self.study)
        steps = [node for node in outline if not node.children]
        chosen = set(
            {"top": outline.goal.children, "steps": steps, "none": []}[self.valid()["which"]]
        )
        self.edit.summarise(_("Chose the tasks to ask about"))
        changing = [node.id for node in outline if node.asked != (node in chosen)]
        for task in self.get_queryset().in_bulk(changing).values():
            self.edit.update(task, asked=not task.asked)
        return Response(status=status.HTTP_204_NO_CONTENT)

    def _placement(self, values: dict[str, Any]) -> tuple[Task, After]:
        after = values.pop("after", End.LAST)
        implied = after.parent if isinstance(after, Task) else None
        return values.pop("parent", None) or implied or goal_of(self.study), after


class PhotographSerializer(VersionedSerializer[Photograph]):
    fixed_fields = ("task",)
    content = TextField(
        write_only=True,
        max_length=LONGEST_CONTENT,
        validators=[check_photograph],
        help_text="A JPEG or PNG of up to 600 kB, in Base64.",
    )

    class Meta:
        model = Photograph
        fields = ["id", "version", "task", "content"]


class PhotographViewSet(StudyPartViewSet):
    """A step has at most one."""

    queryset = Photograph.objects.all()
    serializer_class = PhotographSerializer
    identifying = ("task",)

    def create_row(self, values: dict[str, Any]) -> Any:
        if self.get_queryset().count() >= MOST_PHOTOGRAPHS:
            raise refuse("content", _("A study has room for %d photographs.") % MOST_PHOTOGRAPHS)
        return super().create_row(values)
