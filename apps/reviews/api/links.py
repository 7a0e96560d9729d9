from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.authentication import signed_in
from apps.accounts.repeats import once
from apps.common.serializers import StrictModelSerializer
from apps.common.tokens import digest, new_secret
from apps.projects.addresses import site_address
from apps.projects.edits import editing
from apps.projects.models import Role
from apps.projects.sharing.links import note_maker
from apps.projects.viewsets import InStudy, StudyView, recorded
from apps.reviews.models import ReadingLink
from apps.reviews.names_shown import names_warning


class ReadingLinkSerializer(StrictModelSerializer[ReadingLink]):
    serializer_related_field = InStudy

    url = serializers.CharField(
        read_only=True, allow_null=True, help_text="Given once. Only its hash is stored."
    )
    warning = serializers.SerializerMethodField(help_text="If the link shows the experts' names.")

    class Meta:
        model = ReadingLink
        fields = ["id", "revision", "label", "made_by", "made_at", "url", "warning"]

    def get_warning(self, link: ReadingLink) -> str:
        return names_warning(link.revision)


class ReadingLinkViewSet(mixins.ListModelMixin, StudyView):
    """Links that show one revision's report to someone with no account. Owners manage them."""

    queryset = ReadingLink.objects.all()
    serializer_class = ReadingLinkSerializer

    def may_write(self) -> bool:
        return self.study.can_manage

    @once  # Not @recorded, which would keep the secret in the clear.
    def create(self, request: Request, **route: Any) -> Response:
        user, secret = signed_in(request), new_secret()
        with editing(self.study, user) as edit:
            link = ReadingLink.objects.create(
                study=self.study, digest=digest(secret), made_by=str(user), **self.valid()
            )
            note_maker(self.study, user, link.digest, Role.VIEWER)
            edit.log(_("Made a link to revision %(number)d for “%(label)s”") % _naming(link))
        site = site_address(request)
        link.url = site + reverse("shared-revision", args=[secret])
        return Response(self.get_serializer(link).data, status.HTTP_201_CREATED)

    @extend_schema(request=None, responses={204: None})
    @action(["POST"], detail=True)
    @recorded
    def revoke(self, request: Request, **route: Any) -> Response:
        """Stop the link for good."""
        link = self.get_object()
        self.edit.log(_("Revoked the link to revision %(number)d for “%(label)s”") % _naming(link))
        link.delete()
        return Response(status=status.HTTP_204_NO_CONTENT)


def _naming(link: ReadingLink) -> dict[str, Any]:
    return {"number": link.revision.number, "label": link.label}
