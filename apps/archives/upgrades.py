"""The steps from each version of the format to the next. Each keeps the study's figures."""

from contextlib import suppress
from typing import Any

from apps.comparisons.partial_matrices import with_a_partial_matrix
from apps.experts.closed_rounds import kept_for
from apps.failure_events.saved_factors import named_factors

# What a damaged row raises here. The checks that follow an upgrade name the place and the cause.
_DAMAGE = KeyError, TypeError
_RECORD = (
    "window_basis crew_time_basis lacks_means feasible_because scenario success lost indications "
    "later_cues procedures training staffing surroundings routine_activity several_trains "
    "found_after checks_credited depth"
)
_OF_THE_REPORT = "also_hidden never_hidden document_number prepared_by checked_by approved_by"


def to_version_2(tables: dict[str, list[dict[str, Any]]]) -> None:
    """As the migrations do, so that a revision's frozen inputs still equal its study's."""
    experts, rounds = tables.get("experts.expert", []), tables.get("experts.round", [])
    for expert in experts:
        expert["closed_rounds"] = {}
        with suppress(*_DAMAGE):
            closed = [row["number"] for row in rounds if row["closed"]]
            expert["closed_rounds"] = kept_for(closed, expert, {})
    items, judgments = tables.get("comparisons.item", []), tables.get("comparisons.judgment", [])
    partial: list[int] = []
    with suppress(*_DAMAGE):
        partial += with_a_partial_matrix(experts, rounds, items, judgments)
    for row in tables.get("comparisons.comparison", []):
        pools_weights = row.get("aggregation") == "priorities"
        row["needs_every_expert"] = pools_weights and row.get("id") in partial


def to_version_3(tables: dict[str, list[dict[str, Any]]]) -> None:
    for row in tables.get("fault_trees.treesettings", []):
        row |= {"dependence_rule": "strongest", "currency": ""}
        row |= {"cautions": [], "initiators_as_flags": False}
    for row in tables.get("fault_trees.initiator", []):
        row["node"] = ""
    for row in tables.get("fault_trees.sequence", []):
        row |= {"withheld": "", "accepted": False}
    for row in tables.get("experts.expert", []):
        row["language"] = ""
    for row in tables.get("reports.reporttext", []):
        row |= dict.fromkeys(_OF_THE_REPORT.split(), "") | {"left_out": []}
    for row in tables.get("reviews.comment", []):
        row |= {"item": "", "earlier": []}
    for row in tables.get("projects.study", []):
        row |= {"purpose": "", "pages": []}
    for row in tables.get("task_analyses.task", []):
        row |= dict.fromkeys(("notes", "who", "place", "equipment"), "")
    for row in tables.get("failure_events.failureevent", []):
        row |= dict.fromkeys(_RECORD.split(), "")
        row |= {"diagnosis_minutes": None, "occasions_a_year": None}
    for row in tables.get("failure_events.quantification", []):
        row["study_method"] = None
    sheets = [tables.get(f"failure_events.{name}", []) for name in ("quantification", "slimfactor")]
    for name in ("fault_trees.changecost", "fault_trees.scenariochange"):
        factors: dict[int, int] = {}
        with suppress(*_DAMAGE, AttributeError):
            factors = named_factors(tables.get(name, []), *sheets)
        for row in tables.get(name, []):
            row |= {"aim": "", "earlier": None, "factor": None}
            with suppress(*_DAMAGE):
                row["factor"] = factors.get(row["id"])
