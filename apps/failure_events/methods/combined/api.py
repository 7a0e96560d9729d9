from typing import Any

from django.utils.translation import gettext as _

from apps.common.serializers import ChoiceField, refuse
from apps.failure_events.api.rows import RowSerializer, RowViewSet
from apps.failure_events.contradictions import take_times
from apps.failure_events.methods.combined.models import CombinedPart
from apps.failure_events.models import Quantification
from apps.failure_events.quantifications import add_quantification
from apps.failure_events.registry import METHODS
from hra_core.combination import KEY


def why_not_a_part(whole: Quantification, part: Quantification) -> str:
    if part.event_id != whole.event_id:
        return _("This worksheet belongs to another event.")
    return _("A part cannot itself have parts.") * (part.method == KEY)


class CombinedPartSerializer(RowSerializer[CombinedPart]):
    method, most = KEY, 6
    fixed_fields = ("quantification", "worksheet")
    new_method = ChoiceField(
        [key for key, each in METHODS.items() if key != KEY and not each.offers],
        required=False,
        write_only=True,
        help_text="Starts a worksheet for the part, in place of `worksheet`.",
    )

    class Meta:
        model = CombinedPart
        exclude = ["study"]
        extra_kwargs = {"worksheet": {"required": False}}

    def checked(self, row: CombinedPart) -> None:
        if bool(row.worksheet_id) == hasattr(row, "new_method"):
            raise refuse("worksheet", _("Choose a worksheet or a method for a new one."))
        if row.worksheet_id and (cause := why_not_a_part(row.quantification, row.worksheet)):
            raise refuse("worksheet", cause)


class CombinedPartViewSet(RowViewSet):
    """The worksheets that give an event's diagnosis and its execution."""

    queryset = CombinedPart.objects.all()
    serializer_class = CombinedPartSerializer
    identifying = ("quantification", "worksheet")

    def create_row(self, values: dict[str, Any]) -> Any:
        if method := values.pop("new_method", None):
            event, role = values["quantification"].event, values["role"]
            values["worksheet"] = add_quantification(self.edit, event, method=method, name=role)
            if role == "diagnosis":
                take_times(self.edit, values["worksheet"], is_new=True)
        return super().create_row(values)


ROUTES = {"combined-parts": CombinedPartViewSet}
