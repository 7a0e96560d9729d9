"""The nine common performance conditions (CPCs), with their levels from best to worst."""

from dataclasses import dataclass
from functools import cached_property

from hra_core.translatable import gettext_noop as _

IMPROVED, NEUTRAL, REDUCED = 1, 0, -1
EFFECT_NAMES = {IMPROVED: "improved", NEUTRAL: "not significant", REDUCED: "reduced"}
_STANDARD_NAMES = {
    "organisation": "Adequacy of organisation",
    "working_conditions": "Working conditions",
    "interface": "Adequacy of MMI and operational support",
    "procedures": "Availability of procedures and plans",
    "goals": "Number of simultaneous goals",
    "available_time": "Available time",
    "time_of_day": "Time of day (circadian rhythm)",
    "training": "Adequacy of training and experience",
    "collaboration": "Crew collaboration quality",
}


@dataclass(frozen=True)
class Level:
    key: str
    label: str
    effect: int
    index: float
    multipliers: tuple[float, float, float, float]
    """For observation, interpretation, planning and execution."""
    description: str


@dataclass(frozen=True)
class Condition:
    key: str
    label: str
    question: str
    levels: tuple[Level, ...]

    @property
    def standard_name(self) -> str:
        """As CREAM's literature has it."""
        return _STANDARD_NAMES[self.key]

    @cached_property
    def by_key(self) -> dict[str, Level]:
        return {level.key: level for level in self.levels}


# fmt: off
CONDITIONS = {condition.key: condition for condition in (
    Condition("organisation", _("Organisation"),
              _("How well do management, roles and safety rules support this work?"), (
        Level("very_efficient", _("Very efficient"), IMPROVED, -0.6, (1, 1, 0.8, 0.8),
              _("Everyone knows their role, help comes quickly, and reported problems get fixed.")),
        Level("efficient", _("Efficient"), NEUTRAL, 0, (1, 1, 1, 1),
              _("Roles and rules are clear enough, and support is there when asked for.")),
        Level("inefficient", _("Inefficient"), REDUCED, 0.6, (1, 1, 1.2, 1.2),
              _("Instructions come late or conflict, supervision is thin, and problems linger.")),
        Level("deficient", _("Deficient"), REDUCED, 1.0, (1, 1, 2, 2),
              _("Nobody is clearly in charge, and safety rules are missing or ignored.")),
    )),
    Condition("working_conditions", _("Working conditions"),
              _("What are the light, noise, heat, space and interruptions like?"), (
        Level("advantageous", _("Advantageous"), IMPROVED, -0.6, (0.8, 0.8, 1, 0.8),
              _("Well lit, quiet and comfortable, with room to work and no interruptions.")),
        Level("compatible", _("Compatible"), NEUTRAL, 0, (1, 1, 1, 1),
              _("An ordinary workplace: some noise or discomfort, but nothing that hinders.")),
        Level("incompatible", _("Incompatible"), REDUCED, 1.0, (2, 2, 1, 2),
              _("Glare, dark, noise, heat, tight space or interruptions make the work harder.")),
    )),
    Condition("interface", _("Interface and support"),
              _("How well do the displays, controls and tools support this work?"), (
        Level("supportive", _("Supportive"), IMPROVED, -1.2, (0.5, 1, 1, 0.5),
              _("They show just what is needed, and make a wrong move hard or obvious.")),
        Level("adequate", _("Adequate"), NEUTRAL, -0.4, (1, 1, 1, 1),
              _("They are clear, labelled and within reach.")),
        Level("tolerable", _("Tolerable"), NEUTRAL, 0, (1, 1, 1, 1),
              _("They are awkward in places, but people manage.")),
        Level("inappropriate", _("Inappropriate"), REDUCED, 1.4, (5, 1, 1, 5),
              _("They are confusing, unlabelled, hidden or broken, and invite mistakes.")),
    )),
    Condition("procedures", _("Procedures and plans"),
              _("How good are the procedures, checklists and plans for this work?"), (
        Level("appropriate", _("Appropriate"), IMPROVED, -1.2, (0.8, 1, 0.5, 0.8),
              _("At hand, up to date and easy to follow, and they match how the job is done.")),
        Level("acceptable", _("Acceptable"), NEUTRAL, 0, (1, 1, 1, 1),
              _("They exist and mostly fit; experience fills the small gaps.")),
        Level("inappropriate", _("Inappropriate"), REDUCED, 1.4, (2, 1, 5, 2),
              _("Missing, out of date or too vague, so people work from memory or habit.")),
    )),
    Condition("goals", _("Simultaneous goals"),
              _("How many things must the person attend to at the same time?"), (
        Level("fewer_than_capacity", _("Fewer than capacity"), NEUTRAL, 0, (1, 1, 1, 1),
              _("One thing at a time, with attention to spare.")),
        Level("matching_capacity", _("Matching capacity"), NEUTRAL, 0, (1, 1, 1, 1),
              _("Busy, but able to keep track of everything.")),
        Level("more_than_capacity", _("More than capacity"), REDUCED, 1.2, (2, 2, 5, 2),
              _("Too much at once: something has to be dropped or put off.")),
    )),
    Condition("available_time", _("Available time"),
              _("Is there enough time to do this work properly?"), (
        Level("adequate", _("Adequate"), IMPROVED, -1.4, (0.5, 0.5, 0.5, 0.5),
              _("There is time to think, do it and check it without hurrying.")),
        Level("temporarily_inadequate", _("Temporarily inadequate"), NEUTRAL, 1.0, (1, 1, 1, 1),
              _("There are rushed moments, with time to catch up afterwards.")),
        Level("continuously_inadequate", _("Continuously inadequate"), REDUCED, 2.4, (5, 5, 5, 5),
              _("Always behind: corners are cut to keep up.")),
    )),
    Condition("time_of_day", _("Time of day"),
              _("When is this work done, by the person's body clock?"), (
        Level("day", _("Day (adjusted)"), NEUTRAL, 0, (1, 1, 1, 1),
              _("In hours when the person is normally awake and rested.")),
        Level("night", _("Night (unadjusted)"), REDUCED, 0.6, (1.2, 1.2, 1.2, 1.2),
              _("At night, or at hours that the body has not got used to.")),
    )),
    Condition("training", _("Training and experience"),
              _("How well trained and practised are the people who do this work?"), (
        Level("high_experience", _("Adequate, high experience"), IMPROVED, -1.4,
              (0.8, 0.5, 0.5, 0.8),
              _("Trained for it, and have done it many times, also when things went wrong.")),
        Level("limited_experience", _("Adequate, limited experience"), NEUTRAL, 0, (1, 1, 1, 1),
              _("Trained for it, but have not done it often or lately.")),
        Level("inadequate", _("Inadequate"), REDUCED, 1.8, (2, 5, 5, 2),
              _("Not trained for it, or too long ago to remember.")),
    )),
    Condition("collaboration", _("Crew collaboration"),
              _("How well do the people involved work together?"), (
        Level("very_efficient", _("Very efficient"), IMPROVED, -1.4, (0.5, 0.5, 0.5, 0.5),
              _("They trust each other, speak up, and check each other's work unasked.")),
        Level("efficient", _("Efficient"), NEUTRAL, 0, (1, 1, 1, 1),
              _("They share the work and pass on what others need to know.")),
        Level("inefficient", _("Inefficient"), NEUTRAL, 0.4, (1, 1, 1, 1),
              _("Each works alone; messages and handovers are sometimes missed.")),
        Level("deficient", _("Deficient"), REDUCED, 1.4, (2, 2, 2, 5),
              _("Conflict or distrust: information is held back and nobody checks.")),
    )),
)}
# fmt: on

# A condition with no effect of its own takes the direction that this many of its parents share.
DEPENDENCIES = {
    "working_conditions": (
        ("organisation", "interface", "available_time", "time_of_day", "training"),
        4,
    ),
    "goals": (("working_conditions", "interface", "procedures"), 2),
    "available_time": (
        ("working_conditions", "interface", "procedures", "goals", "time_of_day"),
        4,
    ),
    "collaboration": (("organisation", "training"), 2),
}
