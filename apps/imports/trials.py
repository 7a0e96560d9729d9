"""Making an import and taking it back, so that its preview can show the results it moves."""

from dataclasses import replace

from django.db import transaction

from apps.imports.attempts import EarlyReading, attempt
from apps.imports.orders import Order
from apps.imports.previews import ImportPreview, preview
from apps.projects.edits import Edit
from apps.projects.effects import Baseline
from apps.projects.locks import wait_for_turn


def tried_preview(order: Order, page: int) -> ImportPreview:
    """It takes its turn like any write, so that before and after are of one state of the study."""
    early = EarlyReading(order)
    with transaction.atomic():
        wait_for_turn(order.study.pk, None)
        baseline, edit = Baseline(order.study), Edit(order.study, None, "")
        tried = attempt(replace(order, edit=edit), early)
        found = preview(tried, page)
        if tried.plan:
            for step in tried.plan.steps:
                step(edit)
            effects = baseline.effects_of(edit)
            shown = {"displaces": effects.sentences, "results": effects.results}
            found = found.model_copy(update={**shown, "plan": f"{tried.key}.{effects.token}"})
        transaction.set_rollback(True)
    return found
