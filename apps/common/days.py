"""A date that someone types, such as when an action is due."""

from datetime import date

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django_stubs_ext import StrOrPromise


def day(label: StrOrPromise) -> "models.DateField[date | None, date | None]":
    bounds = [MinValueValidator(date(1901, 1, 1)), MaxValueValidator(date(8999, 12, 31))]
    return models.DateField(label, null=True, blank=True, validators=bounds)
