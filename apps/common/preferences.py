"""The Prefer header of RFC 7240."""

import re
from typing import NamedTuple

from django.http import HttpRequest

from apps.common.serializers import read_id

_LONGEST_WAIT = 60


class Preference(NamedTuple):
    is_async: bool
    wait: int

    @classmethod
    def of(cls, request: HttpRequest) -> "Preference":
        given = re.sub(r'[\s"]', "", request.headers.get("Prefer", "").lower())
        values = dict(each.partition(";")[0].partition("=")[::2] for each in given.split(","))
        return cls("respond-async" in values, min(read_id(values.get("wait")), _LONGEST_WAIT))

    @property
    def insists(self) -> bool:
        return self.is_async and not self.wait
