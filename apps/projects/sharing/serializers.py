from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from apps.accounts.authentication import signed_in
from apps.accounts.models import User
from apps.common.serializers import (
    StrictModelSerializer,
    StrictSerializer,
    TextField,
    WholeField,
    refuse,
)
from apps.projects.models import Invitation, Membership, Role, Team, TeamMembership
from apps.projects.viewsets import VersionedSerializer


class TeamSerializer(VersionedSerializer[Any]):
    role = serializers.ChoiceField(Role.choices, read_only=True, help_text="Yours.")

    class Meta:
        model = Team
        fields = ["id", "version", "name", "role"]

    def validate_name(self, name: str) -> str:
        teams = Team.objects.visible_to(signed_in(self.context["request"]))
        others = teams.exclude(pk=getattr(self.instance, "pk", 0))
        if name.casefold() in {team.name.casefold() for team in others}:
            raise ValidationError(_("You are in a team of this name already."))
        return name


class MemberSerializer(VersionedSerializer[Any]):
    email = serializers.EmailField(source="user.email")
    name = serializers.CharField(source="user.name", read_only=True)

    class Meta:
        model: Any = Membership
        fields = ["id", "version", "email", "name", "role"]

    def to_internal_value(self, data: Any) -> Any:
        values = super().to_internal_value(data)
        if "user" in values:
            user = User.objects.filter(email=values["user"]["email"].lower()).first()
            if self.instance and user != self.instance.user:
                raise refuse("email", _("This cannot be changed."))
            if user is None:
                cause = _("Nobody has an account with this address. Invite them instead.")
                raise refuse("email", cause)
            if not (self.instance or user.address_confirmed):
                cause = _("It is not confirmed that this account is theirs. Invite them instead.")
                raise refuse("email", cause)
            values["user"] = user
        return values


class TeamMemberSerializer(MemberSerializer):
    class Meta(MemberSerializer.Meta):
        model = TeamMembership


class RemovalQuery(StrictSerializer):
    everywhere = serializers.BooleanField(
        default=False,
        help_text="Take away all their own roles in the team's studies, not only ownership.",
    )


class PersonSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="user.pk", help_text="As `person` in the history.")
    email = serializers.EmailField(source="user.email")
    name = serializers.CharField(source="user.name")
    role = serializers.ChoiceField(Role.choices, help_text="The higher of the other two.")
    own_role = serializers.ChoiceField(Role.choices, allow_null=True)
    team_role = serializers.ChoiceField(Role.choices, allow_null=True)


class InvitationSerializer(StrictModelSerializer[Invitation]):
    days = WholeField(
        min_value=1, max_value=90, default=14, write_only=True, help_text="Until it expires."
    )
    invited_by = serializers.StringRelatedField[User]()

    class Meta:
        model = Invitation
        fields = ["id", "email", "role", "days", "invited_by", "expires_at"]

    def validate_email(self, email: str) -> str:
        return email.lower()


class IssuedInvitationSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    expires_at = serializers.DateTimeField()
    url = serializers.CharField(help_text="Given once. Only its hash is stored.")
    message = serializers.CharField(help_text="An invitation that holds the link.")
    sent = serializers.BooleanField(help_text="The mail server has taken the message.")
    warnings = serializers.ListField(child=serializers.CharField())


class AcceptanceSerializer(StrictSerializer):
    secret = TextField(write_only=True, help_text="The last part of the invitation's link.")
    study = serializers.IntegerField(source="study_id", read_only=True, allow_null=True)
    team = serializers.IntegerField(source="team_id", read_only=True, allow_null=True)
