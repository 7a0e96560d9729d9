from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.authentication import signed_in
from apps.actions.api import ActionSerializer
from apps.actions.models import Action
from apps.actions.register import add_actions
from apps.common.api import Conflict
from apps.common.serializers import StrictSerializer, TextField, refuse
from apps.projects.edits import shortened
from apps.projects.models import LONG_TEXT
from apps.projects.viewsets import StudyView, VersionedSerializer, recorded
from apps.reviews.items import KINDS, find_item, read_key
from apps.reviews.models import LONGEST_NAME, MOST_CORRECTIONS, Comment
from apps.reviews.status import may_comment
from apps.reviews.threads import part_title


class EarlierTextSerializer(serializers.Serializer[Any]):
    text = serializers.CharField()
    until = serializers.DateTimeField()


class CommentSerializer(VersionedSerializer[Comment]):
    part = TextField(
        required=False,
        allow_blank=True,
        trim_whitespace=False,
        help_text="The key of a section or item of the report. Empty for the study as a whole.",
    )

    item = TextField(
        required=False,
        allow_blank=True,
        help_text="In place of `part`: step:TASK, rating:TASK:CONDITION, node:NODE, "
        "answer:QUANTIFICATION:QUESTION, therp:STEP or slim:FACTOR.",
    )
    earlier = EarlierTextSerializer(many=True, read_only=True)

    class Meta:
        model = Comment
        fields = [
            *("id", "version", "parent", "revision", "part", "item", "part_title"),
            *("text", "earlier", "author", "at", "resolved_by"),
        ]
        read_only_fields = ["part_title", "resolved_by"]
        extra_kwargs = {"parent": {"required": False}, "revision": {"required": False}}

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        study = self.context["view"].study
        if parent := values.get("parent"):
            first = parent.parent or parent
            for name in ("part", "item"):
                if values.get(name, getattr(first, name)) != getattr(first, name):
                    raise refuse(name, _("A reply is about what its thread is about."))
            return values | _in_thread(first)
        if values.get("item"):
            key, item = read_key(values["item"]), find_item(study, values["item"])
            if not (key and item):
                raise refuse("item", _("The study has no such item. It may have been deleted."))
            if values.get("part") not in (None, "", section := KINDS[key.kind].section):
                raise refuse("part", _("Give a part or an item, not both."))
            return values | {"part": section, "part_title": shortened(item.title, LONGEST_NAME)}
        if not values.get("part"):
            return values
        if (title := part_title(study, values.get("revision"), values["part"])) is None:
            cause = _(
                "The report has no such section or item. It may have been renamed or deleted."
            )
            raise refuse("part", cause)
        return values | {"part_title": shortened(title, LONGEST_NAME)}


class CorrectionSerializer(StrictSerializer):
    text = TextField(max_length=LONG_TEXT)


def _in_thread(first: Comment) -> dict[str, Any]:
    return {"parent": first} | {x: getattr(first, x) for x in ("part", "item", "part_title")}


class CommentViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, StudyView):
    """Threads about the report's parts and the editors' items. All but viewers may write."""

    queryset = Comment.objects.all()
    serializer_class = CommentSerializer

    def may_write(self) -> bool:
        return self.study.can_edit if self.action == "make_action" else may_comment(self.study)

    @recorded
    def create(self, request: Request, **route: Any) -> Response:
        """Start a thread, or with `parent` reply in one. A reply reopens a resolved thread."""
        comment = self._own(**self.valid())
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
        said = _("This is now action %d.") % row.number
        self.edit.create(self._own(text=said, revision=first.revision, **_in_thread(first)))
        return Response(ActionSerializer(row).data, status.HTTP_201_CREATED)

    @extend_schema(responses=CommentSerializer)
    @action(["POST"], detail=True, serializer_class=CorrectionSerializer)
    @recorded
    def correct(self, request: Request, **route: Any) -> Response:
        """Reword a comment of your own. Its earlier text is kept, and shown with it."""
        comment = self.get_object()
        if comment.user != signed_in(request):
            raise PermissionDenied(_("Only its writer can correct a comment."))
        if (text := self.valid()["text"]) != comment.text:
            if len(comment.earlier) >= MOST_CORRECTIONS:
                cause = _("A comment can be corrected %d times. Reply to it instead.")
                raise refuse("text", cause % MOST_CORRECTIONS)
            self._log(_("Corrected a comment on “%s”"), comment)
            kept = {"text": comment.text, "until": timezone.now().isoformat()}
            self.edit.update(comment, text=text, earlier=[*comment.earlier, kept])
        return Response(CommentSerializer(comment).data)

    def _own(self, **values: Any) -> Comment:
        user = signed_in(self.request)
        return Comment(study=self.study, author=str(user), user=user, **values)

    def _set_resolver(self, name: str, summary: str) -> Response:
        comment = self.get_object()
        first = comment.parent or comment
        if bool(first.resolved_by) != bool(name):
            self._log(summary, first)
            self.edit.update(first, resolved_by=name)
        return Response(self.get_serializer(first).data)

    def _log(self, summary: str, comment: Comment) -> None:
        self.edit.log(summary % shortened(comment.part_title or self.study))
