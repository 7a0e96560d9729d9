"""Latin hypercube designs, with rank correlations by Iman and Conover's method."""

import hashlib
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator
from scipy.special import ndtri

from hra_core.errors import InputError, not_one_of
from hra_core.inputs import Input, Number, Whole
from hra_core.notices import catalogue
from hra_core.timing.distributions import MOST_VALUES, Distribution, law_of
from hra_core.timing.laws import Array
from hra_core.timing.runs import Progress, seeded

_warning = catalogue(
    correlation_missed="{first} and {second} have a rank correlation of {found:.2f}, not "
    "{value:g}. Few rows or few distinct values limit what can be reached.",
)

MOST_PARAMETERS = 100


def check_name(name: str) -> str:
    if not name.isidentifier():
        raise ValueError("Use letters, digits and _, starting with a letter, as formulas need.")
    return name


ParameterName = Annotated[str, Field(max_length=60), AfterValidator(check_name)]


def check_names(names: Sequence[str]) -> None:
    if not names:
        raise InputError.at("parameters", "List at least one parameter.")
    for index, name in enumerate(names):
        if name in names[:index]:
            raise InputError.at(f"parameters[{index}].name", f"{name!r} is used twice.")


@dataclass(frozen=True, eq=False)
class Design:
    """The runs to make: `values[row, column]`, for `row_ids[row]` and `names[column]`."""

    names: tuple[str, ...]
    row_ids: tuple[str, ...]
    values: Array
    warnings: tuple[str, ...] = ()

    @property
    def digest(self) -> str:
        """Of the values alone, so that results still fit when a parameter is renamed."""
        return hashlib.sha256(self.values.astype("<f8").tobytes()).hexdigest()

    @classmethod
    def of_rows(cls, row_ids: Iterable[str]) -> Self:
        """With no parameters, for a sample that comes from elsewhere."""
        distinct = tuple(dict.fromkeys(row_ids))
        return cls((), distinct, np.empty((len(distinct), 0)))


class SampledParameter(Input):
    name: ParameterName
    distribution: Distribution


class ParameterCorrelation(Input):
    first: str
    second: str
    value: Annotated[Number, Field(gt=-1, lt=1)] = Field(description="The rank correlation.")


class LatinHypercubeInput(Input):
    parameters: tuple[SampledParameter, ...] = Field(max_length=MOST_PARAMETERS)
    size: Annotated[Whole, Field(ge=2, le=MOST_VALUES)] = Field(description="The number of rows.")
    correlations: tuple[ParameterCorrelation, ...] = Field(
        (), max_length=4950, description="Pairs that are left out are uncorrelated."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        names = [parameter.name for parameter in self.parameters]
        check_names(names)
        seen = set()
        for index, pair in enumerate(self.correlations):
            place, both = f"correlations[{index}]", frozenset((pair.first, pair.second))
            for field, name in (("first", pair.first), ("second", pair.second)):
                if name not in names:
                    raise InputError.at(f"{place}.{field}", not_one_of(name, names))
            if len(both) < 2 or both in seen:
                raise InputError.at(place, "Give two different parameters, and each pair once.")
            seen.add(both)
        if self.correlations and self.size < len(names) + 2:
            raise InputError.at("size", f"Correlations need at least {len(names) + 2} rows here.")
        if not _positive_definite(_target(self)):
            raise InputError.at(
                "correlations",
                "These cannot all hold at once. Pairs that are left out count as 0: if A follows "
                "B and B follows C closely, give A and C a correlation too.",
            )
        return self


def latin_hypercube(
    inputs: LatinHypercubeInput, seed: int, progress: Progress | None = None
) -> Design:
    """One value in each of `size` equally likely strata of every parameter."""
    generator, size = seeded(seed), inputs.size
    count = len(inputs.parameters)
    paired = _iman_conover(_target(inputs), size, generator) if inputs.correlations else None
    columns = np.empty((count, size))
    for index, parameter in enumerate(inputs.parameters):
        if progress:
            progress(index / count)
        strata = generator.permutation(size) if paired is None else paired[index]
        levels = np.clip((strata + generator.random(size)) / size, 1e-16, 1 - 1e-16)
        columns[index] = law_of(parameter.distribution).quantile(levels)

    # The tag keeps the results of one design from being matched to another.
    tag, digits = f"R{zlib.crc32(columns.data) % 0x10000:04X}-", 10 ** len(str(size))
    names = tuple(parameter.name for parameter in inputs.parameters)
    design = Design(
        names=names,
        row_ids=tuple([tag + str(row)[1:] for row in range(digits + 1, digits + size + 1)]),
        values=columns.T,
        warnings=_missed_correlations(inputs, dict(zip(names, columns, strict=True))),
    )
    if progress:
        progress(1)
    return design


def standard_ranks(values: Array) -> Array:
    """Ranks, ties averaged, scaled so that a dot product is Spearman's correlation."""
    _, position, counts = np.unique(values, return_inverse=True, return_counts=True)
    ranks = (counts.cumsum() - counts / 2 - len(values) / 2)[position]
    return np.asarray(ranks / (np.linalg.norm(ranks) or 1))


def _target(inputs: LatinHypercubeInput) -> Array:
    column = {parameter.name: index for index, parameter in enumerate(inputs.parameters)}
    target = np.eye(len(column))
    for pair in inputs.correlations:
        first, second = column[pair.first], column[pair.second]
        target[first, second] = target[second, first] = pair.value
    return target


def _positive_definite(matrix: Array) -> bool:
    return bool(np.linalg.eigvalsh(matrix)[0] > 1e-10)


def _iman_conover(target: Array, size: int, generator: np.random.Generator) -> Array:
    """Each parameter's strata, ordered like normal scores with the wanted correlations."""
    # Normal scores need this correlation for their ranks to have the target's.
    adjusted: Array = 2 * np.sin(np.pi / 6 * target)
    wanted = np.linalg.cholesky(adjusted if _positive_definite(adjusted) else target)
    scores = np.tile(ndtri(np.arange(1, size + 1) / (size + 1)), (len(target), 1))
    while not _positive_definite(found := np.asarray(np.corrcoef(scores))):
        scores = generator.permuted(scores, axis=1)
    mixed = wanted @ np.linalg.inv(np.linalg.cholesky(found)) @ scores
    strata = np.empty(mixed.shape)
    np.put_along_axis(strata, np.argsort(mixed, axis=1), np.arange(size), axis=1)
    return strata


def _missed_correlations(inputs: LatinHypercubeInput, columns: dict[str, Array]) -> tuple[str, ...]:
    names = {name for pair in inputs.correlations for name in (pair.first, pair.second)}
    ranks = {name: standard_ranks(columns[name]) for name in names}
    return tuple(
        _warning("correlation_missed", **dict(pair), found=found)
        for pair in inputs.correlations
        if abs((found := ranks[pair.first] @ ranks[pair.second]) - pair.value) > 0.05
    )
