from typing import Any
from urllib.parse import urlsplit

import segno
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts import mail
from apps.accounts.authentication import signed_in
from apps.accounts.repeats import once
from apps.common.api import Conflict
from apps.common.serializers import StrictSerializer, TextField, WholeField, refuse
from apps.experts.invitations import invitation
from apps.experts.links import can_send_mail, issue_link
from apps.experts.models import MOST_EXPERTS, Expert, Round, current_round
from apps.experts.pasted_rows import COLUMNS, pasted_experts
from apps.projects.edits import editing
from apps.projects.link_answers import answer_and_mail
from apps.projects.models import Role
from apps.projects.sharing.links import note_maker
from apps.projects.viewsets import StudyPartViewSet, VersionedSerializer, VersionedView, recorded


class ExpertSerializer(VersionedSerializer[Expert]):
    class Meta:
        model = Expert
        fields = [
            "id",
            "version",
            "name",
            "role",
            "years",
            "weight",
            "email",
            "language",
            "left_out_because",
        ]


class ExpertPasteSerializer(StrictSerializer):
    text = TextField(
        trim_whitespace=False, help_text=f"With no header, the columns are {', '.join(COLUMNS)}."
    )


class LinkOrderSerializer(StrictSerializer):
    days = WholeField(min_value=1, max_value=365, default=30, help_text="Until the link expires.")
    send = serializers.BooleanField(default=False, help_text="Also send it by e-mail.")
    reminder = serializers.BooleanField(
        default=False, help_text="Word it as a reminder, and leave earlier links working."
    )


class IssuedLinkSerializer(serializers.Serializer[Any]):
    url = serializers.CharField(help_text="Given once. Only its hash is stored.")
    expires_at = serializers.DateTimeField()
    qr_code = serializers.CharField(help_text="An SVG image, as a data: address.")
    message = serializers.CharField(help_text="An invitation that holds the link.")
    sent = serializers.BooleanField()
    warnings = serializers.ListField(child=serializers.CharField())


class ExpertViewSet(StudyPartViewSet):
    """The panel. An expert needs no account, only a personal link."""

    queryset = Expert.objects.all()
    serializer_class = ExpertSerializer

    def create_row(self, values: dict[str, Any]) -> Any:
        if self.get_queryset().count() >= MOST_EXPERTS:
            raise refuse("name", _("A panel has at most %d experts.") % MOST_EXPERTS)
        return super().create_row(values)

    def delete_row(self, row: Expert) -> None:
        try:
            row.links.all().delete()
            super().delete_row(row)
        except Conflict:
            cause = _("“%s” has given answers, which are kept. Leave the expert out instead.")
            raise Conflict(cause % row) from None

    @extend_schema(responses={204: None})
    @action(["POST"], detail=False, serializer_class=ExpertPasteSerializer)
    @recorded
    def paste(self, request: Request, **route: Any) -> Response:
        """Add rows copied from a spreadsheet: all of them, or none."""
        self.edit.summarise(_("Pasted experts"))
        problems = []
        for number, cells in pasted_experts(self.valid()["text"]):
            row = ExpertSerializer(data=cells)
            if row.is_valid():
                self.create_row(dict(row.validated_data))
            for name, causes in row.errors.items():
                problems.append(
                    _("Row %(row)d, %(column)s: %(cause)s")
                    % {"row": number, "column": name, "cause": causes[0]}
                )
        if problems:
            raise refuse("text", *problems)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(responses={201: IssuedLinkSerializer})
    @action(["POST"], detail=True, serializer_class=LinkOrderSerializer)
    @once  # Not @recorded, which would keep the secret in the clear.
    def link(self, request: Request, **route: Any) -> Response:
        """Issue a personal link. Unless it is a reminder, earlier ones stop working."""
        user, order = signed_in(request), self.valid()
        with editing(self.study, user) as edit:
            expert = self.get_object()
            if order["send"] and not (can_send_mail() and expert.email):
                cause = _("This needs the expert's e-mail address, and a server set up for e-mail.")
                raise refuse("send", cause)
            if not order["reminder"]:
                expert.links.update(revoked=True)
            link, url = issue_link(expert, order["days"], request)
            note_maker(self.study, user, link.digest, Role.ANALYST)  # It can change results.
            edit.log(
                (_("Made a reminder for “%s”") if order["reminder"] else _("Made a link for “%s”"))
                % expert
            )
        subject, message = invitation(link, url, str(user), order["reminder"])
        letter = (
            mail.letter(expert.email, subject, message, [user.email]) if order["send"] else None
        )
        warnings = []
        if urlsplit(url).hostname in ("localhost", "127.0.0.1", "::1"):
            warnings.append(
                _(
                    "This address works only on this computer. For other devices, start the server "
                    "with --host 0.0.0.0, open it by its network address, and make the link again."
                )
            )
        issued = {
            "url": url,
            "expires_at": link.expires_at,
            "qr_code": segno.make(url).svg_data_uri(scale=4, light="#fff"),
            "message": message,
            "sent": False,
            "warnings": warnings,
        }
        failure = _("The e-mail could not be sent: %s. Pass the link on yourself.")
        return answer_and_mail(IssuedLinkSerializer(issued).data, letter, failure)

    @extend_schema(request=None, responses={204: None})
    @action(["POST"], detail=True)
    @recorded
    def revoke(self, request: Request, **route: Any) -> Response:
        """Stop all of the expert's links. Their answers stay."""
        expert = self.get_object()
        expert.links.update(revoked=True)
        self.edit.log(_("Revoked the link of “%s”") % expert)
        return Response(status=status.HTTP_204_NO_CONTENT)


class RoundSerializer(VersionedSerializer[Round]):
    class Meta:
        model = Round
        fields = ["id", "version", "number", "closed", "scale", "message", "started_at"]


class RoundViewSet(mixins.ListModelMixin, VersionedView):
    """Rounds of the Delphi method. A study begins with its first one open."""

    queryset = Round.objects.all()
    serializer_class = RoundSerializer

    @recorded
    def create(self, request: Request, **route: Any) -> Response:
        """Close the last round and start the next, in which experts see its anonymous spread."""
        last = current_round(self.study)
        values = {"scale": last.scale, "message": last.message, **self.valid()}
        self.edit.summarise(_("Started round %d") % (last.number + 1))
        self.edit.update(last, closed=True)
        started = self.edit.create(Round(study=self.study, number=last.number + 1, **values))
        return Response(self.get_serializer(started).data, status.HTTP_201_CREATED)

    def update_row(self, row: Round, values: dict[str, Any]) -> None:
        super().update_row(row, values)
        if rule := Round.broken_rule(self.study, [row.pk]):
            raise refuse("closed", rule)
