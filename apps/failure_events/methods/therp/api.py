from typing import Any

from django.db.models import Max
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.serializers import refuse
from apps.failure_events.api.rows import RowSerializer, RowViewSet
from apps.failure_events.methods.therp.models import TherpStep
from apps.projects.viewsets import recorded
from hra_core import therp


class TherpStepSerializer(RowSerializer[TherpStep]):
    method, most = therp.DESCRIPTION.key, 200

    class Meta:
        model = TherpStep
        exclude = ["study"]

    def checked(self, row: TherpStep) -> dict[str, Any] | None:
        stress = next((v for k, v in therp.STRESS.items() if ".".join(k) == row.stress), None)
        stays = "own_stress" in self.initial_data or not getattr(self.instance, "stress", "")
        if stays and stress and stress.is_probability and (row.own_stress or 0) > 1:
            raise refuse("own_stress", _("At this level the figure is a probability: 1 or less."))
        if before := self.instance:
            own = {
                "error": ("probability", "error_factor"),
                "stress": ("own_stress",),
                "recovery": ("recovery_probability", "recovery_error_factor"),
            }
            changed = (key for key in own if getattr(before, key) not in ("", getattr(row, key)))
            return self.outdated(True, *(name for key in changed for name in own[key]))
        return {"position": (self.others(row).aggregate(last=Max("position"))["last"] or 0) + 1}


class TherpStepViewSet(RowViewSet):
    """The steps of a THERP worksheet. A new one comes last."""

    queryset = TherpStep.objects.all()
    serializer_class = TherpStepSerializer

    @extend_schema(request=None)
    @action(["POST"], detail=True, url_path="move-up")
    @recorded
    def move_up(self, request: Request, **route: Any) -> Response:
        """Change places with the step before, if there is one."""
        moved = self.get_object()
        steps = list(self.get_queryset().filter(quantification=moved.quantification_id))
        self.edit.summarise(_("Moved THERP step “%s”") % moved)
        steps.insert(max(0, (at := steps.index(moved)) - 1), steps.pop(at))
        for position, step in enumerate(steps, 1):
            self.edit.update(step, position=position)
        return Response(self.get_serializer(self.get_object()).data)


ROUTES = {"therp-steps": TherpStepViewSet}
