from types import SimpleNamespace

import pytest

from apps.accounts.models import User
from tests.clients import PASSWORD


@pytest.fixture
def people(empty):
    """A study's client for each role."""
    users = {
        role: User.objects.create_user(f"{role}@example.org", f"The {role}", PASSWORD)
        for role in ("analyst", "reviewer", "viewer")
    }
    return SimpleNamespace(owner=empty, **{r: empty.share_with(u, r) for r, u in users.items()})


def news(member):
    """What is unread, oldest first. It is read afterwards."""
    found = member.client.get("/api/v1/notifications/").json()["results"]
    member.client.post("/api/v1/notifications/read/", {"up_to": found[0]["id"] if found else 0})
    return [each["text"] for each in reversed(found) if not each["read"]]


def told(people):
    return {role: found for role, member in vars(people).items() if (found := news(member))}
