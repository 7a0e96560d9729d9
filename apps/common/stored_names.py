"""The name under which a model stands in the history, in archives and in the API.

It is `app.model` unless the model sets `stored_as`, which one that moves or is renamed must do.
"""

from functools import cache
from typing import Any

from django.apps import apps
from django.db.models import Model


def stored_name(model: type[Model] | Model) -> str:
    return getattr(model, "stored_as", model._meta.label_lower)


@cache
def models_by_name() -> dict[str, type[Any]]:
    return {stored_name(model): model for model in apps.get_models()}
