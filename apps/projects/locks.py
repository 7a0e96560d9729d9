"""Whose turn it is to write to a study. SQLite has one writer at a time, and needs none of this."""

from django.db import connection

_STUDY, _LANE, _REQUEST = 1, 2, 3
# The keys are 32-bit. Two ids that share one would only wait for each other.
_KEYS = 2**31


def wait_for_turn(study_id: int, lane: int | None) -> None:
    """Until the transaction ends, the study is this writer's, or is shared with other lanes only.

    Advisory locks are served in order of arrival. A shared lock on a row is not: a busy panel
    could keep an analyst waiting for ever.
    """
    if connection.vendor != "postgresql":
        return
    study = [_STUDY, study_id % _KEYS]
    with connection.cursor() as cursor:
        if lane is None:
            cursor.execute("SELECT pg_advisory_xact_lock(%s, %s)", study)
        else:
            both = "SELECT pg_advisory_xact_lock(%s, %s), pg_advisory_xact_lock_shared(%s, %s)"
            cursor.execute(both, [_LANE, lane % _KEYS, *study])


def wait_for_twin(request_key: str) -> None:
    """Until the transaction ends, no other request with this key gets past here."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            keys = [_REQUEST, int(request_key, 16) % _KEYS]
            cursor.execute("SELECT pg_advisory_xact_lock(%s, %s)", keys)
