from apps.accounts.models import User
from apps.accounts.passwords import password_link
from tests.access.policies import ANYONE, NOBODY, SIGNED_IN, form, policy

ROUTES = {
    "sign-in": form(ANYONE),
    "sign-out": {"POST": ANYONE},
    "sign-up": form(NOBODY),  # Until the operator opens it.
    "forgotten-password": form(ANYONE),
    "set-password": form(ANYONE),
    "change-password": form(SIGNED_IN),
    "account": {"GET": SIGNED_IN},
    "api:account": {"GET": SIGNED_IN, "PATCH": SIGNED_IN},
    "api:account-confirm": {"POST": SIGNED_IN},
    "api:token-list": form(SIGNED_IN),
    "api:token-detail": {"DELETE": policy({"viewer"})},  # Whose token it is.
}


def furnish(world):
    *_start, user, token, _end = password_link(User.objects.create_user("a@example.org")).split("/")
    return {
        "set-password": {"uidb64": user, "token": token},
        "api:token-detail": {"pk": world.users["viewer"].tokens.get().pk},
    }
