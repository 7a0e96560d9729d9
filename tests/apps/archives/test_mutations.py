"""A damaged archive gives a study whose pages open, or a clear error. Never a traceback."""

import random

import pytest

from apps.onboarding.examples import EXAMPLES
from tests.apps.archives.files import exported, send
from tests.apps.archives.mutating import TRIES, damage_and_open


@pytest.mark.slow
@pytest.mark.parametrize("key", sorted(EXAMPLES.keys() - {"grinding", "welding", "control-room"}))
def test_mutated_rows(example, stranger, key):
    content = exported(example(key))
    taken = [damage_and_open(stranger, content, f"{key} {seed}") for seed in range(TRIES)]
    assert set().union(*taken) == {True, False}


def test_mutated_bytes(empty, stranger):
    content, statuses = exported(empty), []
    for seed in range(TRIES * 60):
        chance, damaged = random.Random(seed), bytearray(content)
        for _change in range(chance.choice([1, 2, 8])):
            at = chance.randrange(len(damaged))
            damaged[at : at + chance.choice([1, 1, 1, 0, 9])] = chance.randbytes(1)
        statuses.append(send(stranger, bytes(damaged)).status_code)
    assert set(statuses) <= {201, 400} and 400 in statuses
