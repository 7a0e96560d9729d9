"""Times as the files print them: in a zone, which they name."""

from datetime import UTC, datetime, tzinfo
from zoneinfo import ZoneInfo


def find_zone(name: str) -> tzinfo | None:
    if name == "UTC":
        return UTC
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        return None


def in_zone(at: datetime, zone: str) -> datetime:
    """In UTC, where this computer does not know the zone."""
    return at.astimezone(find_zone(zone) or UTC)


def moment(at: datetime, zone: str) -> str:
    """Such as “2030-01-31 14:05 Asia/Jakarta (UTC+07:00)”."""
    local = in_zone(at, zone)
    if local.tzinfo is UTC:
        return f"{local:%Y-%m-%d %H:%M} UTC"
    return f"{local:%Y-%m-%d %H:%M} {zone} (UTC{local.isoformat(timespec='minutes')[16:]})"
