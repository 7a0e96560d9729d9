"""Starting Django for a command."""

from collections.abc import Iterator
from contextlib import contextmanager

from hra_core.errors import InputError


@contextmanager
def using_the_database() -> Iterator[None]:
    """Import the apps only inside this block. A database that is away is the user's to mend."""
    import django
    from django.db import OperationalError

    from hra_site.environment import use_site_settings

    use_site_settings()
    django.setup()
    try:
        yield
    except OperationalError as error:
        raise InputError.at("database", str(error).strip()) from None
