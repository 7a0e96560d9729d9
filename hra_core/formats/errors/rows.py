"""What an error worksheet holds once it has been read."""

from dataclasses import dataclass, field
from datetime import date

LONGEST_TEXT, LONGEST_NAME = 2000, 200
ERROR_TEXTS = ("error", "consequence", "recovery", "factors", "controls")
ERROR_FIELDS = ("mode", "kind", "severity", "likelihood", *ERROR_TEXTS)
ACTION_FIELDS = ("control", "owner", "due", "status", "rejected_because")


@dataclass
class ActionRow:
    action: str
    control: str = ""
    owner: str = ""
    due: date | None = None
    status: str = ""
    rejected_because: str = ""


@dataclass
class ErrorRow:
    """With none of its fields filled, it only names a step that is still to do."""

    step: str
    task: str
    mode: str = ""
    """A key of `MODES`, `NO_ERROR`, or just a code if its list is not known."""
    error: str = ""
    kind: str = ""
    consequence: str = ""
    severity: str = ""
    likelihood: str = ""
    recovery: str = ""
    factors: str = ""
    controls: str = ""
    actions: list[ActionRow] = field(default_factory=list)
    line: int = 0

    @property
    def is_filled(self) -> bool:
        return any(getattr(self, name) for name in ERROR_FIELDS)
