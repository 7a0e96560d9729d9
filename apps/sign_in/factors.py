"""A user's authenticator app and recovery codes, and whether they have any second factor."""

import re
from base64 import b32encode
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils.crypto import salted_hmac
from django_otp.plugins.otp_totp.models import TOTPDevice

from apps.accounts.models import User
from apps.common.tokens import digest
from apps.sign_in.models import RecoveryCode

_CODES = 10


def apps_of(user: User) -> QuerySet[Any]:
    found: QuerySet[Any] = TOTPDevice.objects.filter(user=user)
    return found


def new_app(user: User, key: str) -> Any:
    """It is stored when it first verifies a code."""
    return TOTPDevice(user=user, name="Authenticator app", key=key)


@contextmanager
def changing_factors(user: User) -> Iterator[None]:
    """Such changes take turns, so that a code is good only once."""
    with transaction.atomic():
        own = User.objects.filter(pk=user.pk)
        user.has_second_factor = own.select_for_update(no_key=True).get().has_second_factor
        yield
        user.has_second_factor = apps_of(user).exists() or user.passkeys.exists()
        own.update(has_second_factor=user.has_second_factor)
        if not user.has_second_factor:
            user.recovery_codes.all().delete()


def remove_all(user: User) -> None:
    with changing_factors(user):
        apps_of(user).delete()
        user.passkeys.all().delete()


def plain(code: str) -> str:
    return re.sub(r"[\s-]", "", code).lower()


def is_app_code(user: User, code: str) -> bool:
    with changing_factors(user):
        return any(app.verify_token(plain(code)) for app in apps_of(user))


def use_recovery_code(user: User, code: str) -> bool:
    return bool(user.recovery_codes.filter(digest=digest(plain(code))).delete()[0])


def codes_from(seed: str) -> list[str]:
    """Of 80 bits each. From a seed, so that a form that is sent twice makes the same ones."""
    drawn = (salted_hmac(f"recovery {n}", seed, algorithm="sha256") for n in range(_CODES))
    letters = (b32encode(each.digest()[:10]).decode().lower() for each in drawn)
    return ["-".join(re.findall("....", each)) for each in letters]


def replace_recovery_codes(user: User, seed: str) -> None:
    """Call inside `changing_factors`."""
    user.recovery_codes.all().delete()
    RecoveryCode.objects.bulk_create(
        RecoveryCode(user=user, digest=digest(plain(code))) for code in codes_from(seed)
    )


def codes_in_force(user: User, seed: str) -> list[str]:
    stored = set(user.recovery_codes.values_list("digest", flat=True))
    return [code for code in codes_from(seed) if digest(plain(code)) in stored]
