"""What someone asks to have imported, and the plan of what that would do to the study."""

from collections.abc import Callable
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from apps.comparisons.models import Comparison
from apps.experts.models import Expert
from apps.failure_events.methods.time_reliability.models import Phase
from apps.failure_events.models import Quantification
from apps.projects.edits import Edit
from apps.projects.models import Study
from hra_core.formats.tables.options import Options


@dataclass
class Order:
    study: Study
    kind: str
    source: bytes | str = ""
    name: str = ""
    """Of the file."""
    options: Options = field(default_factory=Options)
    replace: bool = False
    revises: bool = False
    """As `replace`, for a later revision of a procedure: a step may come in other words."""
    comparison: Comparison | None = None
    expert: Expert | None = None
    quantification: Quantification | None = None
    stage: str = "sample"
    phase: Phase | None = None
    edit: Edit | None = None
    """The import's write, which is taken back if it is refused. A preview has none."""


@dataclass
class Plan:
    steps: list[Callable[[Edit], object]] = field(default_factory=list)
    effects: list[str] = field(default_factory=list)
    losses: list[str] = field(default_factory=list)
    """The effects that overwrite or delete something."""
    page: str = ""
    """Where the result is shown."""

    def tell(self, count: int, text: str, *, loss: bool = False) -> None:
        """`text` has a `%s` for the count. Nothing is said of none."""
        if count:
            (self.losses if loss else self.effects).append(text % f"{count:,}")

    @property
    def sentences(self) -> list[str]:
        return [*self.losses, *self.effects] or [_("Nothing changes.")]
