from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, status
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound, PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.authentication import signed_in
from apps.accounts.repeats import once
from apps.common.serializers import refuse
from apps.projects.access import visible_study, visible_team
from apps.projects.link_answers import answer_and_mail
from apps.projects.models import Invitation
from apps.projects.sharing.invitations import accept, find_invitation, invite, revoke, written_out
from apps.projects.sharing.members import roster_of
from apps.projects.sharing.serializers import (
    AcceptanceSerializer,
    InvitationSerializer,
    IssuedInvitationSerializer,
)
from apps.projects.viewsets import CheckingView


class InvitationViewSet(mixins.ListModelMixin, CheckingView):
    """The invitations that can still be accepted. Only owners list and make them."""

    queryset = Invitation.objects.none()
    serializer_class = InvitationSerializer
    is_for_owners = True

    def initial(self, request: Request, *args: Any, **route: Any) -> None:
        super().initial(request, *args, **route)
        self.target = (
            visible_team(request, route["team_id"])
            if "team_id" in route
            else visible_study(request, route["study_id"])
        )
        if not self.target.can_manage:
            raise PermissionDenied(_("Only an owner manages invitations."))

    def get_queryset(self) -> QuerySet[Invitation]:
        if getattr(self, "swagger_fake_view", False):
            return Invitation.objects.none()
        return self.target.invitations.live().select_related("invited_by")

    @extend_schema(responses={201: IssuedInvitationSerializer})
    @once  # Not @recorded, which would keep the secret in the clear.
    def create(self, request: Request, **route: Any) -> Response:
        """Make a link, and mail it if the server can. An earlier one to that address stops."""
        user, order = signed_in(request), {"email": "", **self.valid()}
        with roster_of(self.target, user) as roster:
            if self.target.memberships.filter(user__email=order["email"]).exists():
                cause = _("This is a member already. Change their role in the list.")
                raise refuse("email", cause)
            invitation, secret = invite(roster, user, **order)
        issued, letter = written_out(invitation, secret, request)
        return answer_and_mail(
            IssuedInvitationSerializer(issued).data, letter, _("No e-mail was sent: %s.")
        )

    @extend_schema(request=None, responses={204: None})
    @action(["POST"], detail=True)
    @once
    def revoke(self, request: Request, **route: Any) -> Response:
        """Stop the link."""
        with roster_of(self.target, signed_in(request)) as roster:
            revoke(roster, self.get_object())
        return Response(status=status.HTTP_204_NO_CONTENT)


class AcceptanceView(CheckingView):
    serializer_class = AcceptanceSerializer

    @once
    def accept(self, request: Request) -> Response:
        """Take up an invitation, with the account that you have."""
        invitation = find_invitation(self.valid()["secret"])
        if invitation is None:
            raise NotFound(_("This invitation has been used or revoked, or has expired."))
        accept(invitation, signed_in(request))
        return Response(self.get_serializer(invitation).data)
