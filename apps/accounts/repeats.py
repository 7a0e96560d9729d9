"""The Idempotency-Key of an API request whose answer no study's history keeps."""

from collections.abc import Callable
from datetime import timedelta
from functools import wraps
from typing import Any, TypeVar, cast

from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.receipts import Ledger
from apps.common.tokens import digest

Handler = TypeVar("Handler", bound=Callable[..., Response])
_KEPT_FOR = timedelta(days=7)


class Provisional(Response):
    """An answer that `complete` replaces once the write is committed.

    For sending mail, which must neither hold a lock nor tell of what is then taken back.
    """

    def __init__(self, data: Any, status: int, complete: Callable[[], Any]) -> None:
        super().__init__(data, status)
        self.complete = complete


def _name(request: Request) -> str:
    key = request.headers.get("Idempotency-Key", "")
    return key and f"{request.user.pk} {request.method} {request.path} {key}"


def request_key(request: Request) -> str:
    name = _name(request)
    return name and digest(name)


def ledger_of(request: Request) -> Ledger | None:
    name = _name(request)
    return Ledger(name, _KEPT_FOR) if name else None


def takes_key(handler: Handler) -> Handler:
    """Tells the schema that this handler acts once only for one Idempotency-Key."""
    cast(Any, handler).takes_key = True
    return handler


def once(handler: Handler) -> Handler:
    """Act once only for one Idempotency-Key. The answer may hold a secret."""

    @takes_key
    @wraps(handler)
    def act(view: Any, request: Request, *args: Any, **route: Any) -> Response:
        ledger = ledger_of(request)
        if ledger is None:
            response = handler(view, request, *args, **route)
        else:
            with ledger.turn() as earlier:
                if earlier:
                    return Response(**earlier)
                response = handler(view, request, *args, **route)
                _keep(ledger, response)
        if isinstance(response, Provisional):
            response.data = response.complete()
            if ledger:
                _keep(ledger, response)
        return response

    return cast(Handler, act)


def _keep(ledger: Ledger, response: Response) -> None:
    if response.status_code < 400:
        ledger.write({"data": response.data, "status": response.status_code})
