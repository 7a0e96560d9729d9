import re

from rest_framework.test import APIClient


def remind(study):
    return {each["name"]: each for each in study.post("reminders/", 200)["reminders"]}


def test_one_step_reminds_those_who_are_invited_and_have_not_finished(grinding, panel, mail_server):
    operator, supervisor, _fitter, trainer = panel
    for expert in (operator, supervisor, trainer):
        grinding.patch(f"experts/{expert.id}/", email=f"{expert.id}@example.org", language="de")
    supervisor.client.post("/api/v1/questionnaire/finish/", {"round": supervisor.round})
    grinding.post(f"experts/{trainer.id}/revoke/", 204)
    grinding.post("experts/", name="Not invited", email="new@example.org")
    found = remind(grinding)
    assert {name: (x["sent"], x["why_not"]) for name, x in found.items()} == {
        "Operator": (True, ""),
        "Fitter": (False, "The expert has no e-mail address."),
    }
    [letter] = mail_server
    assert letter.to == [f"{operator.id}@example.org"]
    assert "Erinnerung" in letter.body
    secret = re.search(r"#(\S+)", found["Fitter"]["message"])[1]
    new = APIClient(headers={"Authorization": f"Expert {secret}"})
    assert new.get("/api/v1/questionnaire/").status_code == 200
    assert operator.open()["finished"] is False
    grinding.patch(f"rounds/{operator.round}/", closed=True)
    grinding.post("reminders/", 409)


def test_with_the_mail_server_away_the_messages_are_there_to_pass_on(
    grinding, panel, broken_mail_server
):
    grinding.patch(f"experts/{panel[0].id}/", email="operator@example.org")
    found = remind(grinding)["Operator"]
    assert not found["sent"]
    assert "could not be reached" in found["why_not"]
    assert "https://hra.example.org/" in found["message"]
