"""The words in which an error, a task and an action are judged. They are ranks, and no numbers."""

from hra_core.results import Source
from hra_core.translatable import gettext_noop as _

GRADES = {"low": _("Low"), "medium": _("Medium"), "high": _("High")}
KINDS = {
    "slip": _("Slip"),
    "lapse": _("Lapse"),
    "mistake": _("Mistake"),
    "violation": _("Violation"),
}
ROLES = {
    "initiating": _("Starts an accident"),
    "preventing": _("Prevents one"),
    "maintaining": _("Maintains a barrier"),
    "mitigating": _("Lessens the harm"),
}
USUAL_MATRIX = {
    "high": {"low": "medium", "medium": "high", "high": "high"},
    "medium": {"low": "low", "medium": "medium", "high": "high"},
    "low": {"low": "low", "medium": "low", "high": "medium"},
}
"""A task's criticality, by its consequence and then by the human involvement."""
MATRIX_SOURCE = Source(
    table="Matrix for screening tasks", citation="after the Energy Institute", mark="unverified"
)
CONTROLS = {
    "eliminate": _("1 Eliminate"),
    "engineer": _("2 Engineer"),
    "facilitate": _("3 Facilitate"),
    "administer": _("4 Administer"),
}
"""The hierarchy of controls, from the strongest down."""
STATUSES = {
    "proposed": _("Proposed"),
    "accepted": _("Accepted"),
    "in_progress": _("In progress"),
    "done": _("Done"),
    "verified": _("Verified"),
    "rejected": _("Rejected"),
}
FACTORS = (
    *(_("Clarity of signs and instructions"), _("Equipment interface"), _("Task complexity")),
    *(_("Routine or unusual"), _("Divided attention"), _("Procedures"), _("Preparation")),
    *(_("Time available"), _("Tools"), _("Communication on the job"), _("Working environment")),
    *(_("Physical capability"), _("Fatigue"), _("Stress and morale"), _("Workload")),
    *(_("Competence"), _("Motivation and other priorities"), _("Work pressures")),
    *(_("Supervision and leadership"), _("Communication in the organisation")),
    *(_("Manning levels"), _("Peer pressure"), _("Clarity of roles")),
    *(_("Consequences of breaking rules"), _("Organisational learning"), _("Safety culture")),
)
"""HSE's performance influencing factors. The list is open, so they are only offered."""
