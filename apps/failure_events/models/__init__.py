from apps.failure_events.method_folders import modules_named
from apps.failure_events.models.events import FailureEvent, Quantification, WorksheetAnswer
from apps.failure_events.models.records import (
    AttachedContent,
    Attachment,
    ChecklistAnswer,
    Interview,
    Observation,
)

__all__ = [
    "AttachedContent",
    "Attachment",
    "ChecklistAnswer",
    "FailureEvent",
    "Interview",
    "Observation",
    "Quantification",
    "WorksheetAnswer",
]

# Not in `ready`: by then another model may have cached the relations that point to it.
modules_named("models")
