"""What came with a role ends with it."""

from importlib import import_module
from urllib.parse import urlsplit

import pytest
from django.apps import apps

from apps.accounts.models import User
from apps.projects.models import Membership, Study, TeamMembership
from tests.apps.projects.test_invitations import join
from tests.clients import ExpertClient, StudyClient, client_for


@pytest.fixture
def analyst(team, other):
    return team.share_with(other, "analyst")


@pytest.fixture(params=["started", "moved in"])
def theirs(request, analyst):
    """The analyst's study in the team, as their client."""
    inside = {"team": analyst.id}
    values = {"name": "Theirs"} | (inside if request.param == "started" else {})
    study = StudyClient(
        analyst.client, analyst.client.post("/api/v1/studies/", values).json()["id"]
    )
    study.post("move/", 200, **inside)
    return study


def expert_of(study):
    return ExpertClient(study, study.post("experts/", name="Operator")["id"])


def reading_link(study):
    revision = study.post("revisions/")["id"]
    return study.post("revision-links/", revision=revision, label="A reader")["url"]


def summaries(study):
    return [*Study.objects.get(pk=study.id).history.values_list("summary", flat=True)]


@pytest.mark.parametrize("role", ["reviewer", "viewer"])
def test_a_demoted_analyst_no_longer_owns_their_studies(team, other, theirs, role):
    invited = theirs.post("invitations/", role="owner")["url"]
    team.patch(team.member(other), role=role)
    assert theirs.get()["role"] == role
    theirs.post("move/", 403, team=None)
    theirs.delete("", 403)
    assert join(other, urlsplit(invited).path).status_code == 404
    assert "Ended the role of “Another user” as Owner, with the one in the team" in summaries(
        theirs
    )
    StudyClient(team.client, theirs.id).post("members/", email=other.email, role="owner")
    assert theirs.get()["role"] == "owner"


@pytest.mark.parametrize("way", ["removed", "left"])
def test_nor_does_one_who_is_gone_even_of_a_deleted_study(team, analyst, other, theirs, way):
    theirs.delete("")
    team.delete(team.member(other)) if way == "removed" else analyst.post("leave/", 204)
    theirs.post("restore/", 404)
    StudyClient(team.client, theirs.id).post("restore/", 200)
    theirs.get(status=404)


def test_an_owner_who_becomes_an_analyst_keeps_what_an_analyst_may_own(team, other, theirs):
    expert = expert_of(theirs)
    for role in ("owner", "analyst"):
        team.patch(team.member(other), role=role)
    assert theirs.get()["role"] == "owner"
    expert.open()


def test_a_move_that_was_let_in_before_a_demotion_gives_nothing_back(
    team, other, theirs, monkeypatch
):
    team.patch(team.member(other), role="viewer")
    monkeypatch.setattr(Study, "can_manage", True)
    theirs.post("move/", 403, team=None)


@pytest.mark.parametrize("through", ["team", "study"])
def test_links_do_no_more_than_their_maker_may(empty, team, other, client, through):
    empty.post("move/", 200, team=team.id)
    place = team if through == "team" else empty
    mine, theirs = expert_of(empty), StudyClient(place.share_with(other, "owner").client, empty.id)
    expert, reader = expert_of(theirs), reading_link(theirs)
    place.patch(place.member(other), role="viewer")
    expert.open(status=401)
    assert client.get(reader).status_code == 200
    place.delete(place.member(other))
    assert client.get(reader).status_code == 404
    assert summaries(empty).count("Stopped 1 link that “Another user” had made") == 2
    mine.open()


def test_links_stop_when_a_study_leaves_their_makers_team(empty, team, analyst):
    empty.post("move/", 200, team=team.id)
    expert = expert_of(StudyClient(analyst.client, empty.id))
    empty.post("move/", 200, team=None)
    expert.open(status=401)


@pytest.mark.parametrize("kind", ["empty", "team"])
def test_an_invitation_from_before_is_no_way_back(request, kind, other):
    place = request.getfixturevalue(kind)
    url = place.post("invitations/", email=other.email, role="owner")["url"]
    place.share_with(other, "analyst")
    place.delete(place.member(other))
    assert join(other, urlsplit(url).path).status_code == 404


def upgrade():
    """As from the first release, which knew no makers."""
    apps.get_model("projects.LinkMaker").objects.all().delete()
    import_module("apps.projects.migrations.0006_end_ownership_with_the_team_role").end_ownership(
        apps, None
    )
    import_module("apps.reviews.migrations.0002_find_the_makers_of_links").note_makers(apps, None)


def test_an_upgrade_ends_what_has_outlasted_a_role(team, other, theirs, client):
    as_owner, guest = (
        StudyClient(team.client, theirs.id),
        User.objects.create_user("guest@example.org"),
    )
    theirs.share_with(guest, "owner")
    lost, kept, reader = expert_of(theirs), expert_of(as_owner), reading_link(theirs)
    TeamMembership.objects.filter(user=other).update(role="viewer")
    upgrade()
    assert (theirs.get()["role"], Membership.objects.get().user) == ("viewer", guest)
    lost.open(status=401)
    kept.open()
    assert client.get(reader).status_code == 200
    assert "Ended the role of “Another user” as Owner" in as_owner.page("history/")
    team.delete(team.member(other))
    assert client.get(reader).status_code == 404


@pytest.mark.parametrize(("named_again", "role"), [(False, "viewer"), (True, "owner")])
def test_an_upgrade_goes_by_the_history_for_other_owners(
    empty, team, analyst, other, monkeypatch, named_again, role
):
    empty.post("move/", 200, team=team.id)
    empty.share_with(other, "analyst" if named_again else "owner")
    monkeypatch.setattr("apps.projects.sharing.members.Roster._end_rights", lambda *_: None)
    team.patch(team.member(other), role="viewer")
    empty.patch(empty.member(other), role="owner")
    upgrade()
    assert StudyClient(client_for(other), empty.id).get()["role"] == role
