"""A made-up incident, traced back by retrospective CREAM."""

from datetime import date

from apps.actions.models import ActionOrigin
from apps.actions.register import add_actions
from apps.error_analyses.models import Cause, Incident
from apps.onboarding.examples.builder import Example, add_ratings
from apps.projects.edits import Edit
from apps.projects.models import Purpose
from apps.task_analyses.positions import goal_of

# Each chain runs from what was seen: antecedent, specific consequent and evidence.
_CHAINS = (
    (
        ("wrong_object", "Similar object", "The valve of tank 4 was shut, and not that of tank 3."),
        ("wrong_identification", "Incorrect identification", "The operator went by the tag."),
        ("mislabelling", "Incorrect information", "The two tags were found swapped."),
        ("maintenance_failure", "", "The overhaul's record has no check of the tags."),
    ),
    (
        ("sequence", "Omission", "The level was not checked after the valve was shut."),
        ("memory_failure", "Forgotten", "The operator had meant to go back to it."),
        ("excessive_demand", "", "The log shows a tanker at the gate at that minute."),
        ("Parallel tasks", "", "One operator covered both the gate and the tank farm."),
    ),
)
_ACTIONS = (
    (
        "Weld the tags to the pipes, so that they stay through an overhaul",
        "engineer",
        "Plant engineer",
    ),
    ("Let the gatehouse admit tankers during a transfer", "eliminate", "Site manager"),
)


def _fill(edit: Edit) -> None:
    study = edit.study
    incident = Incident(
        study=study,
        title="Tank 3 overflows into its bund",
        description="A transfer was to be stopped by shutting the inlet of tank 3. The inlet of "
        "tank 4 was shut instead, and about 400 litres overflowed. Nobody was hurt.",
    )
    edit.create(incident)
    levels = {"interface": "inappropriate", "goals": "more_than_capacity"}
    add_ratings(edit, goal_of(study), levels, "Made up for this example.")
    for chain, (text, control, owner) in zip(_CHAINS, _ACTIONS, strict=True):
        cause = None
        for antecedent, sharper, evidence in chain:
            cause = edit.create(
                Cause(
                    study=study,
                    incident=incident,
                    parent=cause,
                    antecedent=antecedent,
                    link="direct" if antecedent.islower() else "specific",
                    specific_consequent=sharper,
                    evidence=evidence,
                )
            )
        values = {
            "control": control,
            "owner": owner,
            "status": "accepted",
            "due": date(2031, 6, 30),
        }
        [action] = add_actions(edit, [{"text": text, **values}])
        edit.create(ActionOrigin(study=study, action=action, cause=cause))


INCIDENT = Example(
    "A tank overflows (made up)",
    "An incident, traced back to its causes and on to actions, with no numbers.",
    "Everything here is made up: the site, the incident and its evidence. Two faulty actions are "
    "each traced back by retrospective CREAM, and each final cause has an action.",
    _fill,
    Purpose.INCIDENT,
)
