"""Columns that may be left empty, since a half-filled worksheet is saved too."""

from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django_stubs_ext import StrOrPromise

LONGEST_REASON = 2000
LEAST_PROBABILITY = 1e-30


def number(
    label: StrOrPromise, low: float = -1e30, high: float = 1e30
) -> "models.FloatField[float | None, float | None]":
    bounds = [MinValueValidator(low), MaxValueValidator(high)]
    return models.FloatField(label, null=True, blank=True, validators=bounds)


def text(label: StrOrPromise, longest: int = LONGEST_REASON) -> "models.CharField[str, str]":
    return models.CharField(label, max_length=longest, blank=True)


def choice(label: StrOrPromise, choices: Any, default: str = "") -> "models.CharField[str, str]":
    if default:
        return models.CharField(label, max_length=60, choices=choices, default=default)
    return models.CharField(label, max_length=60, choices=choices, blank=True)
