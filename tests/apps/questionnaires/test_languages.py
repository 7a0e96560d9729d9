import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from babel.messages import Catalog

from apps.experts.languages import LANGUAGES
from tests.apps.archives.files import exported, imported
from tests.clients import ExpertClient, text_of

SCRIPT = Path(__file__).parents[3] / "scripts" / "translations"


def test_every_string_of_an_experts_has_its_translations():
    found = subprocess.run([sys.executable, SCRIPT, "--check"], capture_output=True, text=True)
    assert found.returncode == 0, found.stdout + found.stderr


def test_a_missing_translation_or_placeholder_is_a_fault():
    catalogue = Catalog("de")
    catalogue.add("Next")
    catalogue.add("For %(name)s", "Für Sie")
    catalogue.add("Back", "Zurück")
    assert len(runpy.run_path(str(SCRIPT))["faults"](catalogue)) == 2


@pytest.mark.parametrize(
    ("header", "start"),
    [
        ("fa-IR,en;q=0.5", '<html lang="fa" dir="rtl">'),
        ("sv,zh-CN;q=0.8,en;q=0.5", '<html lang="zh-hans"'),
        ("en-US,de;q=0.9", '<html lang="en-gb"'),
        ("no sense;;", '<html lang="en-gb"'),
    ],
)
def test_the_page_follows_the_phone(client, db, header, start):
    assert start in client.get("/answer/", headers={"Accept-Language": header}).text


def test_the_analysts_pages_and_history_stay_in_english(grinding, panel):
    panel[0].client.post("/api/v1/questionnaire/language/", {"language": "de"})
    assert panel[0].open("?language=th")["conditions"][1]["label"] == "Arbeitsbedingungen"
    assert panel[1].open("?language=id")["conditions"][5]["label"] == "Ketersediaan waktu"
    panel[0].answer({"task": grinding.task("0"), "condition": "training", "level": "inadequate"})
    page = grinding.client.get(f"{grinding.pages}conditions/", headers={"Accept-Language": "de"})
    assert "Working conditions" in page.text
    assert "Answered 1 question" in [each["summary"] for each in grinding.all("history/")]


def test_the_invitation_is_in_the_experts_language(grinding):
    expert = grinding.post("experts/", name="Operator", language="fa")["id"]
    grinding.post("wordings/", language="fa", part="study", text="سنگ‌زنی")
    issued = grinding.post(f"experts/{expert}/link/")
    assert "/answer/?language=fa#" in issued["url"]
    words = issued["message"].replace(issued["url"], "").replace("Study owner", "")
    assert "سنگ‌زنی" in words
    assert not re.search("[A-Za-z0-9]", words)


@pytest.mark.parametrize("language", [code for code in LANGUAGES if code != "en"])
def test_the_paper_form(grinding, panel, language):
    grinding.post("comparisons/", name="The nine conditions", of_conditions=True, asked=True)
    text = text_of(grinding.client.get(f"{grinding.pages}panel/paper/?language={language}"))
    assert not re.search("nine|Which|Everyone|Available time|Circle|Round", text)


def test_own_words_replace_the_usual_in_their_language_alone(grinding, panel):
    goal = grinding.task("0")
    item = grinding.post("comparisons/", name="Burdens", labels=["Heat", "Dust"], asked=True)[
        "items"
    ][0]
    grinding.post("wordings/", language="de", part="title", task=goal, text="Schleifen")
    grinding.post("wordings/", language="de", part="label", item=item["id"], text="Hitze")
    row = grinding.post("wordings/", language="de", part="goals.question", text="Wie viel?")
    german, english = panel[0].open("?language=de"), panel[0].open()
    assert (german["tasks"][0]["title"], german["conditions"][4]["question"]) == (
        "Schleifen",
        "Wie viel?",
    )
    assert [each["label"] for each in german["comparisons"][0]["items"]] == ["Hitze", "Dust"]
    assert english["tasks"][0]["title"] == "Grind a workpiece"
    grinding.patch(f"wordings/{row['id']}/", text="")
    assert panel[0].open("?language=de")["conditions"][4]["question"].startswith("Auf wie viele")
    grinding.post("wordings/", 409, language="de", part="goals.question", text="Again")
    grinding.post("wordings/", 400, language="de", part="goals.colour", text="Rot")
    grinding.post("wordings/", 400, language="de", part="question", task=goal, text="Was?")


def test_a_translation_says_when_its_original_has_changed(grinding, panel):
    goal = grinding.task("0")
    row = grinding.post("wordings/", language="de", part="title", task=goal, text="Schleifen")
    grinding.patch(f"tasks/{goal}/", title="Polish a workpiece")
    assert "written for: Grind a workpiece" in grinding.page("panel/wording/?language=de")
    grinding.patch(f"wordings/{row['id']}/")
    assert "written for" not in grinding.page("panel/wording/?language=de")


def test_a_translated_message_does_not_outlive_its_original(grinding, panel):
    path = f"rounds/{panel[0].round}/"
    grinding.patch(path, message="Think of the day shift.")
    grinding.post("wordings/", language="de", part="message", text="Denken Sie an den Tag.")
    assert panel[0].open("?language=de")["round"]["message"] == "Denken Sie an den Tag."
    grinding.patch(path, message="Think of the night shift.")
    assert panel[0].open("?language=de")["round"]["message"] == "Think of the night shift."


def send(expert: ExpertClient, task, wording):
    answers = [{"task": task, "condition": "goals", "level": "matching_capacity"}]
    body = {"round": expert.round, "answers": answers, "wording": wording}
    assert expert.client.post("/api/v1/questionnaire/answers/", body).json() == {"refused": []}


def test_the_words_on_the_screen_are_kept_though_they_were_reworded_since(grinding, panel):
    def kept(study):
        return [dict(row["lines"])["Simultaneous goals"] for row in study.all("seen-wordings/")]

    goal = grinding.task("0")
    row = grinding.post("wordings/", language="de", part="goals.question", text="Erst so?")
    first = panel[0].open("?language=de")["wording"]
    grinding.patch(f"wordings/{row['id']}/", text="Dann so?")
    for token in (first, first, panel[0].open("?language=de")["wording"]):
        send(panel[0], goal, token)
    assert (
        kept(grinding)
        == kept(imported(grinding.client, exported(grinding)))
        == ["Erst so?", "Dann so?"]
    )
    send(panel[1], goal, first)  # It is another expert's, and so not believed.
    assert kept(grinding)[2].startswith("How many things")
