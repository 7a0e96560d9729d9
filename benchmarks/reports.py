"""A report of 1,000 steps and 50 failure events, in each form: python -m benchmarks.reports"""

import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from benchmarks.harness import signed_in_client, site
from benchmarks.pages import made_up_study

STEPS, EVENTS, REPEATS = 1000, 50, 3


def add_events(study: Any, user: Any) -> None:
    """Copies of the quantifications of the cavity flooding example, so every method takes part."""
    from apps.failure_events.models import FailureEvent, Quantification
    from apps.onboarding.examples import add_example
    from apps.projects.edits import editing
    from apps.task_analyses.outline import Outline

    originals = Quantification.objects.filter(study=add_example(user, "cavity-flooding"))
    finished = list(originals.exclude(event__identifier="PUMP-FUEL"))
    tasks = [node.id for node in Outline(study) if node.depth == 2]
    with editing(study, user) as edit:
        for number in range(EVENTS):
            event = edit.create(FailureEvent(study=study, identifier=f"HFE-{number + 1}"))
            original = finished[number % len(finished)]
            task = tasks[number] if original.task_id else None
            values = {"method": original.method, "task_id": task, "adopted": True}
            copy = edit.create(Quantification(study=study, event=event, **values))
            _copy_worksheet(edit, original, copy)


def _copy_worksheet(edit: Any, original: Any, copy: Any) -> None:
    from django.apps import apps

    from apps.failure_events.models.events import WorksheetRow

    models = [model for model in apps.get_models() if issubclass(model, WorksheetRow)]
    copies = {
        (type(original), original.pk): copy.pk,
        (type(edit.study), original.study_id): edit.study.pk,
    }
    for model in sorted(models, key=lambda model: len(_links(model))):
        for row in model._default_manager.filter(quantification=original):
            old, row.pk = row.pk, None
            for link in _links(model):
                setattr(
                    row, link.attname, copies.get((link.related_model, getattr(row, link.attname)))
                )
            copies[model, old] = edit.create(row).pk


def _links(model: Any) -> list[Any]:
    return [field for field in model._meta.concrete_fields if field.is_relation]


def seconds(action: Callable[[], object]) -> list[float]:
    taken = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        action()
        taken.append(time.perf_counter() - start)
    return taken


def main() -> None:
    with site():
        from apps.projects.models import Study
        from apps.reports.builder import build_report
        from apps.reports.outputs import CONTENT_TYPES, render

        user, _client = signed_in_client()
        study = Study.objects.get(pk=made_up_study(user, STEPS))
        add_events(study, user)
        print("| | First | Median of 3 |\n|---|--:|--:|")

        def whole(form: str) -> bytes:
            return render(build_report(study), form)

        actions: dict[str, Callable[[], object]] = {
            f"Build, and render as {form}": partial(whole, form)
            for form in sorted(CONTENT_TYPES, key=lambda form: form != "pdf")
        }
        for name, action in (actions | {"Build alone": partial(build_report, study)}).items():
            taken = seconds(action)
            print(f"| {name} | {taken[0]:.1f} s | {statistics.median(taken):.1f} s |")
        events = [r.number for r in build_report(study).results if r.key.startswith("event:")]
        print(f"\n{sum(number is not None for number in events)} of {EVENTS} events have a result.")


if __name__ == "__main__":
    main()
