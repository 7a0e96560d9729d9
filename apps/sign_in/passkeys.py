"""Passkeys as a second factor, by WebAuthn."""

import re
import secrets
from urllib.parse import urlsplit

import webauthn
from django.http import HttpRequest
from django.utils.crypto import salted_hmac
from webauthn.helpers import (
    base64url_to_bytes,
    bytes_to_base64url,
    parse_authentication_credential_json,
)
from webauthn.helpers.exceptions import WebAuthnException
from webauthn.helpers.structs import PublicKeyCredentialDescriptor

from apps.accounts.models import User
from apps.projects.addresses import site_address
from apps.sign_in.models import Passkey

MOST_PASSKEYS, _LONGEST_ANSWER, _LONGEST_ID = 20, 20_000, 1023
_CHALLENGE = "passkey_challenge"
# The library lets some faults of a malformed answer through as they are.
_REFUSALS = (
    Passkey.DoesNotExist,
    WebAuthnException,
    ValueError,
    KeyError,
    TypeError,
    IndexError,
    RecursionError,
)


def _host(request: HttpRequest) -> str:
    return urlsplit(site_address(request)).hostname or ""


def are_possible(request: HttpRequest) -> bool:
    """Browsers offer them only over TLS or on localhost, and never for an address in digits."""
    host, is_secure = _host(request), site_address(request).startswith("https:")
    return host == "localhost" or (is_secure and not re.fullmatch(r"[\d.]+|.*:.*", host))


def _challenge(request: HttpRequest) -> bytes:
    """The same until it is answered, so that a second tab does not spoil the first."""
    return bytes.fromhex(request.session.setdefault(_CHALLENGE, secrets.token_hex(32)))


def _spent_challenge(request: HttpRequest) -> bytes:
    return bytes.fromhex(request.session.pop(_CHALLENGE, secrets.token_hex(32)))


def _known(user: User) -> list[PublicKeyCredentialDescriptor]:
    names = user.passkeys.values_list("credential", flat=True)
    return [PublicKeyCredentialDescriptor(base64url_to_bytes(name)) for name in names]


def options_to_add(request: HttpRequest, user: User) -> str:
    options = webauthn.generate_registration_options(
        rp_id=_host(request),
        rp_name="HRA Workbench",
        user_name=user.email,
        user_id=salted_hmac("passkey", str(user.pk), algorithm="sha256").digest(),
        challenge=_challenge(request),
        exclude_credentials=_known(user),
    )
    return webauthn.options_to_json(options)


def add(request: HttpRequest, user: User, name: str, answer: str) -> bool:
    try:
        made = webauthn.verify_registration_response(
            credential=answer[:_LONGEST_ANSWER],
            expected_challenge=_spent_challenge(request),
            expected_rp_id=_host(request),
            expected_origin=site_address(request),
        )
    except _REFUSALS:
        return False
    if len(made.credential_id) > _LONGEST_ID:
        return False
    values = {"user": user, "name": name, "uses": made.sign_count}
    passkey, _is_new = Passkey.objects.get_or_create(
        credential=bytes_to_base64url(made.credential_id),
        defaults=values | {"public_key": made.credential_public_key},
    )
    return passkey.user_id == user.pk


def options_to_use(request: HttpRequest, user: User) -> str:
    options = webauthn.generate_authentication_options(
        rp_id=_host(request), challenge=_challenge(request), allow_credentials=_known(user)
    )
    return webauthn.options_to_json(options)


def is_theirs(request: HttpRequest, user: User, answer: str) -> bool:
    challenge = _spent_challenge(request)
    try:
        given = parse_authentication_credential_json(answer[:_LONGEST_ANSWER])
        passkey = user.passkeys.get(credential=bytes_to_base64url(given.raw_id))
        proof = webauthn.verify_authentication_response(
            credential=given,
            expected_challenge=challenge,
            expected_rp_id=_host(request),
            expected_origin=site_address(request),
            credential_public_key=bytes(passkey.public_key),
            credential_current_sign_count=passkey.uses,
        )
    except _REFUSALS:
        return False
    user.passkeys.filter(pk=passkey.pk).update(uses=proof.new_sign_count)
    return True
