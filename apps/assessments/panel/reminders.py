"""Reminding, in one step, every expert who has been invited and has not finished."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts import mail
from apps.accounts.authentication import signed_in
from apps.accounts.repeats import Provisional, once
from apps.assessments.panel.progress import progress
from apps.experts.invitations import invitation
from apps.experts.links import can_send_mail, issue_link
from apps.experts.models import current_round
from apps.experts.replies import require_open
from apps.projects.edits import editing
from apps.projects.models import Role
from apps.projects.schema import conflict
from apps.projects.sharing.links import note_maker
from apps.projects.viewsets import StudyView

_DAYS = 30


class ReminderSerializer(serializers.Serializer[Any]):
    expert = serializers.IntegerField()
    name = serializers.CharField()
    sent = serializers.BooleanField()
    why_not = serializers.CharField(help_text="Then pass the message on yourself.")
    message = serializers.CharField(help_text="It holds a new link. The earlier ones still work.")


class RemindersSerializer(serializers.Serializer[Any]):
    reminders = ReminderSerializer(many=True)


class ReminderView(StudyView):
    @extend_schema(
        request=None, responses={200: RemindersSerializer, 409: conflict("The round is closed.")}
    )
    @once  # Not @recorded, which would keep the secrets in the clear.
    def create(self, request: Request, **route: Any) -> Response:
        """Mail a reminder to each expert who has been invited and has not finished."""
        user, rows, letters = signed_in(request), list[dict[str, Any]](), {}
        with editing(self.study, user) as edit:
            require_open(asked_in := current_round(self.study))
            for expert in (each.expert for each in progress(asked_in) if each.is_awaited):
                link, url = issue_link(expert, _DAYS, request)
                note_maker(self.study, user, link.digest, Role.ANALYST)
                subject, message = invitation(link, url, str(user), True)
                why_not = _("It is not known yet whether the e-mail went out.")
                if not can_send_mail():
                    why_not = _("This server is not set up for e-mail.")
                elif not expert.email:
                    why_not = _("The expert has no e-mail address.")
                else:
                    letters[expert.pk] = mail.letter(expert.email, subject, message, [user.email])
                who = {"expert": expert.pk, "name": expert.name}
                rows.append(who | {"sent": False, "why_not": why_not, "message": message})
            if rows:
                text = ngettext("Reminded %d expert", "Reminded %d experts", len(rows))
                edit.log(text % len(rows))

        def send() -> dict[str, Any]:
            failures = dict(zip(letters, mail.send_each(list(letters.values())), strict=True))
            for row in rows:
                if (cause := failures.get(row["expert"])) is not None:
                    why_not = cause and _("The e-mail could not be sent: %s.") % cause
                    row.update(sent=not cause, why_not=why_not)
            return {"reminders": rows}

        return Provisional({"reminders": rows}, status.HTTP_200_OK, send)
