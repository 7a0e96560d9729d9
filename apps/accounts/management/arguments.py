from apps.accounts.models import User
from hra_core.errors import InputError


def named_account(email: str) -> User:
    try:
        return User.objects.get_by_natural_key(email)
    except User.DoesNotExist:
        raise InputError.at(email, "Nobody has an account with this address.") from None
