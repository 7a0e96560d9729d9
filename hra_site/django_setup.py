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
    from apps.common import disk

    disk.draw_on_the_reserve()
    try:
        yield
    except (OperationalError, disk.DiskFull) as error:
        if disk.is_for_lack_of_room(error):
            place = str(disk.folder() or "database")
            raise InputError.at(place, "Its disk is full. Make room there.") from None
        raise InputError.at("database", str(error).strip()) from None
