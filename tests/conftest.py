import gc
import socket

import pytest
from django.db import connection
from hypothesis import settings as hypothesis_settings

from apps.accounts.models import User
from apps.onboarding.examples import add_example
from apps.projects.moments import is_inside_a_moment
from tests import quick
from tests.apps.scenes import Scene
from tests.clients import PASSWORD, ExpertClient, StudyClient, TeamClient, client_for

pytest_plugins = ["tests.skips"]

# Property tests give the same verdict on every run, however slow the machine.
hypothesis_settings.register_profile(
    "seeded", hypothesis_settings.default, derandomize=True, deadline=None
)
hypothesis_settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="the core, and a slice of each app")


def pytest_ignore_collect(collection_path, config):
    return (config.getoption("quick") and quick.is_outside(collection_path)) or None


def pytest_collection_modifyitems(config, items):
    kept = items
    if connection.vendor != "postgresql":
        kept = [item for item in kept if not item.get_closest_marker("postgresql")]
    if config.getoption("quick"):
        kept = list(quick.chosen(kept))
    config.hook.pytest_deselected(items=list(set(items) - set(kept)))
    items[:] = kept


def pytest_collection_finish():
    """As in hra_site/wsgi.py. Else the collector walks every module and test again and again."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True, scope="session")
def no_write_in_a_moment():
    """PostgreSQL would refuse it, but not inside the transaction that most tests have."""

    def check(execute, sql, *rest):
        assert not (is_inside_a_moment() and sql.startswith(("INSERT", "UPDATE", "DELETE"))), sql
        return execute(sql, *rest)

    with connection.execute_wrapper(check):
        yield


@pytest.fixture
def owner(db):
    return User.objects.create_user("owner@example.org", "Study owner", PASSWORD)


@pytest.fixture
def other(db):
    return User.objects.create_user("other@example.org", "Another user", PASSWORD)


@pytest.fixture
def api(owner):
    return client_for(owner)


@pytest.fixture
def empty(api):
    """A new study, as its owner's client."""
    return StudyClient(api, api.post("/api/v1/studies/", {"name": "A job"}).json()["id"])


@pytest.fixture
def grinding(api, owner):
    """The grinding example, as its owner's client."""
    return StudyClient(api, add_example(owner, "grinding").pk)


@pytest.fixture
def team(api):
    """A team with no studies, as its owner's client."""
    return TeamClient(api, api.post("/api/v1/teams/", {"name": "Process safety"}).json()["id"])


@pytest.fixture
def mail_server(settings, mailoutbox):
    """A server that is set up for e-mail, as the list of what it has sent."""
    settings.EMAIL_HOST, settings.PUBLIC_URL = "localhost", "https://hra.example.org"
    return mailoutbox


@pytest.fixture
def broken_mail_server(settings, mail_server):
    """A port of this test's own, on which nothing listens."""
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        settings.EMAIL_HOST, settings.EMAIL_PORT = silent.getsockname()
        yield


@pytest.fixture
def panel(grinding):
    """Four experts of weight 1, asked about the goal of the grinding example."""
    grinding.patch(f"tasks/{grinding.task('0')}/", asked=True)
    roles = ("Operator", "Supervisor", "Fitter", "Trainer")
    return [ExpertClient(grinding, grinding.post("experts/", name=role)["id"]) for role in roles]


@pytest.fixture
def scene(empty):
    return Scene(empty)
