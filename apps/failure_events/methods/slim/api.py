from apps.failure_events.api.rows import RowSerializer, RowViewSet
from apps.failure_events.methods.slim.models import SlimAnchor, SlimFactor, SlimRating
from hra_core import slim


class SlimFactorSerializer(RowSerializer[SlimFactor]):
    method, most = slim.DESCRIPTION.key, 50

    class Meta:
        model = SlimFactor
        exclude = ["study"]

    def checked(self, row: SlimFactor) -> None:
        self.require_own_name(row)


class SlimFactorViewSet(RowViewSet):
    """What shapes performance, in a SLIM worksheet."""

    queryset = SlimFactor.objects.all()
    serializer_class = SlimFactorSerializer


class SlimAnchorSerializer(RowSerializer[SlimAnchor]):
    method, most = slim.DESCRIPTION.key, 50

    class Meta:
        model = SlimAnchor
        exclude = ["study"]

    def checked(self, row: SlimAnchor) -> None:
        self.require_own_name(row)


class SlimAnchorViewSet(RowViewSet):
    """Tasks of known probability, in a SLIM worksheet."""

    queryset = SlimAnchor.objects.all()
    serializer_class = SlimAnchorSerializer


class SlimRatingSerializer(RowSerializer[SlimRating]):
    method = slim.DESCRIPTION.key
    fixed_fields = ("quantification", "factor", "anchor")

    class Meta:
        model = SlimRating
        exclude = ["study"]


class SlimRatingViewSet(RowViewSet):
    """From 1 to 9: one factor, for one anchor or for the event itself."""

    queryset = SlimRating.objects.select_related("factor")
    serializer_class = SlimRatingSerializer
    identifying = ("factor", "anchor")


ROUTES = {
    "slim-factors": SlimFactorViewSet,
    "slim-anchors": SlimAnchorViewSet,
    "slim-ratings": SlimRatingViewSet,
}
