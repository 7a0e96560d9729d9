"""The example studies. Each account gets its own copy, to change freely."""

from apps.accounts.models import User
from apps.onboarding.examples import (
    cavity_flooding,
    control_room,
    feed_and_bleed,
    incident,
    made_up_panel,
    radar,
    tanker,
    train,
    workshop,
)
from apps.projects.models import Study
from apps.projects.studies import starting_study

DEMO = "tanker"
EXAMPLES = {
    DEMO: tanker.TANKER,
    "incident": incident.INCIDENT,
    "feed-and-bleed": feed_and_bleed.FEED_AND_BLEED,
    "grinding": workshop.GRINDING,
    "welding": workshop.WELDING,
    "control-room": control_room.DEPUTY,
    "radar": radar.RADAR,
    "made-up-panel": made_up_panel.GRINDING_PANEL,
    "cavity-flooding": cavity_flooding.CAVITY_FLOODING,
    "train": train.TRAIN,
}


def add_example(user: User, key: str, request_key: str = "") -> Study:
    example = EXAMPLES[key]
    with starting_study(
        user,
        request_key,
        name=example.name,
        description=example.description,
        example=key,
        purpose=example.purpose,
    ) as edit:
        example.fill(edit)
    return edit.study


def add_missing_examples(user: User) -> None:
    """One that the user has deleted does not come back."""
    had = set(Study.objects.ever_shared_with(user).values_list("example", flat=True))
    for key in reversed(EXAMPLES):  # The list of studies shows the newest first.
        if key not in had:
            add_example(user, key)
