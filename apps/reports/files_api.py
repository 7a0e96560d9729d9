"""The routes of a study's logo, and of a team's logo and Word template."""

from base64 import b64encode
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.common.serializers import TextField, read_base64, refuse
from apps.handbooks.api.teams import TeamPartViewSet
from apps.projects.models import Role
from apps.projects.viewsets import StudyPartViewSet, VersionedSerializer
from apps.reports.logos import check_logo
from apps.reports.models import HouseFile, Logo
from apps.task_analyses.photographs import LARGEST_PHOTOGRAPH
from hra_core.errors import InputError
from hra_core.reports.word_template import read_template

_NO_CHANGES = ["get", "post", "delete", "head"]


def _stored(kind: str, given: str) -> str:
    try:
        content = read_base64(given)
        if kind == HouseFile.Kind.WORD_TEMPLATE:
            return b64encode(read_template(content)).decode()
        if len(content) > LARGEST_PHOTOGRAPH:
            raise refuse("file", _("A logo may hold 600 kB."))
        check_logo(text := b64encode(content).decode())
    except InputError as error:
        raise refuse("file", error.problems[0].cause) from None
    except ValidationError as error:
        raise refuse("file", *error.messages) from None
    return text


class LogoSerializer(VersionedSerializer[Any]):
    file = TextField(write_only=True, help_text="In Base64.")

    class Meta:
        model: Any = Logo
        fields = ["id", "version", "name", "file"]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        content = _stored(values.get("kind", HouseFile.Kind.LOGO), values.pop("file"))
        return values | {"content": content}


class HouseFileSerializer(LogoSerializer):
    class Meta:
        model = HouseFile
        fields = ["id", "version", "kind", "name", "file"]


class LogoViewSet(StudyPartViewSet):
    """The logo on the study's report: a PNG or JPEG. A new one replaces the old."""

    queryset = Logo.objects.all()
    serializer_class = LogoSerializer
    http_method_names = _NO_CHANGES

    def create_row(self, values: dict[str, Any]) -> Any:
        old = self.get_queryset().first()
        return self.edit.update(old, **values) if old else super().create_row(values)


class HouseFileViewSet(TeamPartViewSet):
    """The team's logo and Word template, which owners upload. A new one replaces the old."""

    queryset = HouseFile.objects.defer("content")
    serializer_class = HouseFileSerializer
    http_method_names = _NO_CHANGES
    least_role = Role.OWNER

    def to_store(self, values: dict[str, Any], row: Any = None) -> dict[str, Any]:
        self.get_queryset().filter(kind=values["kind"]).delete()
        return values
