from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.authentication import signed_in
from apps.actions.api import ActionSerializer
from apps.actions.models import Action
from apps.actions.register import add_actions
from apps.common.api import Conflict
from apps.common.serializers import TextField, refuse
from apps.projects.edits import shortened
from apps.projects.viewsets import StudyView, VersionedSerializer, recorded
from apps.reviews.models import LONGEST_NAME, Comment
from apps.reviews.status import may_comment
from apps.reviews.threads import part_titles


class CommentSerializer(VersionedSerializer[Comment]):
    part = TextField(
        required=False,
        allow_blank=True,
        trim_whitespace=False,
        help_text="The key of a section or item of the report. Empty for the study as a whole.",
    )

    class Meta:
        model = Comment
        fields = [
            *("id", "version", "parent", "revision", "part", "part_title"),
            *("text", "author", "at", "resolved_by"),
        ]
        read_only_fields = ["part_title", "resolved_by"]
        extra_kwargs = {"parent": {"required": False}, "revision": {"required": False}}

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if parent := values.get("parent"):
            first = parent.parent or parent
            if values.get("part", first.part) != first.part:
                raise refuse("part", _("A reply is about what its thread is about."))
            return values | {"parent": first, "part": first.part, "part_title": first.part_title}
        if not values.get("part"):
            return values
        titles = part_titles(self.context["view"].study, values.get("revision"))
        if values["part"] not in titles:
            cause = _(
                "The report has no such section or item. It may have been renamed or deleted."
            )
            raise refuse("part", cause)
        return values | {"part_title": shortened(titles[values["part"]], LONGEST_NAME)}


class CommentViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, StudyView):
    """Threads about the report's sections and items. All but viewers may write."""

    queryset = Comment.objects.all()
    serializer_class = CommentSerializer

    def may_write(self) -> bool:
        return self.study.can_edit if self.action == "make_action" else may_comment(self.study)

    @recorded
    def create(self, request: Request, **route: Any) -> Response:
        """Start a thread, or with `parent` reply in one. A reply reopens a resolved thread."""
        comment = Comment(study=self.study, author=str(signed_in(request)), **self.valid())
        self._log(_("Replied about “%s”") if comment.parent else _("Commented on “%s”"), comment)
        self.edit.create(comment)
        if comment.parent:
            self.edit.update(comment.parent, resolved_by="")
        return Response(self.get_serializer(comment).data, status.HTTP_201_CREATED)

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    @recorded
    def resolve(self, request: Request, **route: Any) -> Response:
        """Mark the comment's thread as dealt with."""
        return self._set_resolver(str(signed_in(request)), _("Resolved a comment on “%s”"))

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    @recorded
    def reopen(self, request: Request, **route: Any) -> Response:
        return self._set_resolver("", _("Reopened a comment on “%s”"))

    @extend_schema(request=None, responses={201: ActionSerializer})
    @action(["POST"], detail=True, url_path="make-action")
    @recorded
    def make_action(self, request: Request, **route: Any) -> Response:
        """Put the comment in the action register, and say so in its thread."""
        comment = self.get_object()
        first = comment.parent or comment
        about = {
            "author": comment.author,
            "part": first.part_title or self.study,
            "at": f"{comment.at:%Y-%m-%d %H:%M}",
        }
        origin = shortened(_("A comment by %(author)s on “%(part)s”, %(at)s UTC") % about, 2000)
        text = shortened(comment.text, 2000)
        if made := Action.objects.filter(study=self.study, origin=origin, text=text).first():
            raise Conflict(_("This is action %d already.") % made.number)
        self._log(_("Made an action of a comment on “%s”"), first)
        [row] = add_actions(self.edit, [{"text": text, "origin": origin}])
        reply = {
            "parent": first,
            "revision": first.revision,
            "part": first.part,
            "part_title": first.part_title,
        }
        said = _("This is now action %d.") % row.number
        self.edit.create(
            Comment(study=self.study, author=str(signed_in(request)), text=said, **reply)
        )
        return Response(ActionSerializer(row).data, status.HTTP_201_CREATED)

    def _set_resolver(self, name: str, summary: str) -> Response:
        comment = self.get_object()
        first = comment.parent or comment
        if bool(first.resolved_by) != bool(name):
            self._log(summary, first)
            self.edit.update(first, resolved_by=name)
        return Response(self.get_serializer(first).data)

    def _log(self, summary: str, comment: Comment) -> None:
        self.edit.log(summary % shortened(comment.part_title or self.study))
