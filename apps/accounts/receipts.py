"""Acting once on a request that arrives twice, and giving both the same answer.

A request is named by words that only its sender has. They are not stored, and the answer is
encrypted with them and the server's key, so the database alone gives away no token or link.
"""

import json
from base64 import urlsafe_b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from cryptography.fernet import Fernet, InvalidToken
from django.core.serializers.json import DjangoJSONEncoder
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from apps.accounts.models import Receipt
from apps.common.api import Conflict
from apps.common.tokens import digest

Answer = dict[str, Any]


class Ledger:
    """The place of one request's receipt."""

    def __init__(self, name: str, kept_for: timedelta) -> None:
        self._key, self._kept_for = digest(name), kept_for
        cipher_key = salted_hmac("receipt", name.encode(errors="replace"), algorithm="sha256")
        self._cipher = Fernet(urlsafe_b64encode(cipher_key.digest()))

    def read(self) -> Answer | None:
        receipt = Receipt.objects.filter(key=self._key, expires_at__gt=timezone.now()).first()
        return self._opened(receipt) if receipt else None

    def write(self, answer: Answer) -> None:
        sealed = self._cipher.encrypt(json.dumps(answer, cls=DjangoJSONEncoder).encode())
        Receipt.objects.filter(key=self._key).update(answer=sealed.decode())

    @contextmanager
    def turn(self) -> Iterator[Answer | None]:
        """A transaction that gives the earlier answer, if there is one.

        Otherwise act in it, and `write`. A repeat that arrives meanwhile waits at the row's key.
        """
        now = timezone.now()
        Receipt.objects.filter(expires_at__lte=now).delete()
        with transaction.atomic():
            try:
                with transaction.atomic():
                    Receipt.objects.create(key=self._key, expires_at=now + self._kept_for)
                earlier = None
            except IntegrityError:
                earlier = self._opened(Receipt.objects.get(key=self._key))
            yield earlier
            Receipt.objects.filter(key=self._key, answer="").delete()  # It was refused.

    def _opened(self, receipt: Receipt) -> Answer:
        try:
            answer: Answer = json.loads(self._cipher.decrypt(receipt.answer))
        except InvalidToken:  # The server has had another key since.
            raise Conflict(_("This has been done already. Reload to see it.")) from None
        return answer
