"""Every write of the API, sent twice with one Idempotency-Key."""

import re

import pytest
from django.apps import apps

from apps.runs.models import Run
from tests.site.fuzzing.description import described_api, operations
from tests.site.fuzzing.sound import sound_call
from tests.site.fuzzing.stage import taken_back

pytestmark = pytest.mark.django_db

STORE_NOTHING = ("/api/v1/calculate/", "/api/v1/studies/{study_id}/imports/preview/")
SECRET = re.compile(r"(?:hra_|#|/join/|/shared/)([\w-]{43})")


def stored():
    """All but the counts of the rate limits, which count requests."""
    models = (model for model in apps.get_models() if model.__name__ != "Tally")
    large = {
        "runs.Run": ("pk", "status"),
        "reviews.FrozenFile": ("pk",),
        "projects.Change": ("pk",),
    }
    return {
        model._meta.label: list(
            model.objects.order_by("pk").values_list(*large.get(model._meta.label, ()))
        )
        for model in models
    }


def faults_of(stage, method, template):
    call = sound_call(stage, method, template).but(headers={"Idempotency-Key": "one"})
    first = call.send(stage)
    assert first.status_code < 300, (str(call), first.content)
    Run.objects.filter(status="queued").update(status="cancelled")  # Else it is found by its input.
    before, second = stored(), call.send(stage)
    if changed := [name for name, rows in stored().items() if rows != before[name]]:
        yield f"acts again, on {', '.join(changed)}"
    answers = [(each.status_code, each.content and each.json()) for each in (first, second)]
    if answers[0] != answers[1]:
        yield f"answers {answers[0]!s:.200}, and then {answers[1]!s:.200}"
    if any(secret in str(before) for secret in SECRET.findall(first.content.decode())):
        yield "stores its secret"


def test_every_write_acts_once_and_answers_the_same(stage):
    faults, count = [], 0
    for method, template, _definition in operations(described_api()):
        if method != "GET" and not template.startswith(STORE_NOTHING):
            count += 1
            with taken_back():
                faults += [f"{method} {template} {f}" for f in faults_of(stage, method, template)]
    assert count > 150
    assert not faults, "\n".join(faults)
