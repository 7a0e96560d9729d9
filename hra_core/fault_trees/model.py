"""A model that has passed every check."""

from typing import Self

from pydantic import model_validator

from hra_core.errors import InputError, Problem
from hra_core.fault_trees.checks import find_problems
from hra_core.fault_trees.definitions import Definitions


class FaultTreeModel(Definitions):
    @model_validator(mode="after")
    def _check(self) -> Self:
        if problems := self._problems():
            raise InputError(problems)
        return self

    def _problems(self) -> list[Problem]:
        return find_problems(self)
