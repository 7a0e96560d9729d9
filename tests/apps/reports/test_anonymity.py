"""The names here are nonsense words, so that finding one can only be a leak."""

import re
from itertools import pairwise
from secrets import token_hex

import pytest
from django.db.models import F, Value
from django.db.models.functions import Concat, Length
from hypothesis import HealthCheck, given, settings
from hypothesis import example as also
from hypothesis import strategies as st

from apps.accounts.models import User
from apps.archives.container import unpack
from apps.experts.models import Expert
from apps.projects.models import Study
from apps.reports.anonymity.columns import ANSWER, text_columns
from apps.reports.anonymity.names import Names
from apps.reports.outputs import render
from apps.risk import solver_answers
from apps.runs.jobs import JOBS
from tests.apps.archives.reading import finish_runs
from tests.apps.failure_events.sheets import Worksheet
from tests.apps.reports.reading import built, download, results, said
from tests.apps.reviews.steps import decide, file, submit
from tests.clients import PASSWORD
from tests.report_files import FORMS, everything_in
from tests.site.fuzzing.stage import FullStudy, taken_back

NAMES = ["Dr Zzqa Xxvu", "Qqjo Wwky-Vvze", "Jjyx", "Kkpu, Yyfo", "Ffwq Hhzi"]
WORDS = ["zzqa", "xxvu", "qqjo", "wwky", "vvze", "jjyx", "kkpu", "yyfo", "ffwq", "hhzi", "mailbox"]


@pytest.fixture
def named(example):
    """The panel example, with names in every place that takes text."""
    study = example("made-up-panel")
    experts = study.all("experts/")
    for expert, name in zip(experts, NAMES, strict=True):
        study.patch(f"experts/{expert['id']}/", name=name, email="mailbox@example.org")
    study.patch("", name="The study of Xxvu", description="With ZZQA XXVU, mailbox@example.org")
    # Long enough for the figure to break the name across two lines.
    study.patch(f"tasks/{study.task('2.1')}/", title="Check the routing sheet with qqjo wwky-vvze")
    study.post(
        "ratings/",
        task=study.task("1"),
        condition="training",
        level="inadequate",
        reason="Jjyx's view",
    )
    [comparison] = study.all("comparisons/")
    study.patch(f"comparisons/{comparison['id']}/", name="Measures of Kkpu")
    study.patch(f"items/{comparison['items'][0]['id']}/", label="Training by Hhzi")
    judged = [j for j in study.all("judgments/") if j["expert"] == experts[1]["id"]]
    pair = {name: judged[0][name] for name in ("expert", "first", "second")}
    study.post("judgments/", **pair, value="1/9", comment="Unlike Yyfo")
    event = study.post("failure-events/", identifier="HFE-Vvze", crew="Wwky")["id"]
    Worksheet(study, "typed", event).answer(form="point", probability="0.1", source="Ask Ffwq")
    study.written = study.post("report-text/", conclusions="Zzqa agrees.")["id"]
    return study


def test_no_name_is_left_anywhere_and_no_number_changes(named):
    before, text = results(named), said(named)
    assert all(name in text for name in NAMES)
    assert "Qqjo Wwky-Vvze: the judgments contradict each other" in text

    named.patch(f"report-text/{named.written}/", hide_names=True)
    places = {"model": built(named).model_dump_json()}
    for form in FORMS:
        response = named.client.get(f"{named.url}report.{form}")
        places[form] = str(response.headers) + everything_in(response.content, form)
    for place, content in places.items():
        searched = re.sub('base64,[^"]*', "", content).lower()
        assert [word for word in WORDS if word in searched] == [], place
    text = said(named)
    assert [word for word in WORDS if word in text.lower()] == []
    assert "Runs the workshop" not in text
    assert "Expert 2: the judgments contradict each other" in text
    assert "Some experts' judgments contradict each other Measures of [Expert 4]: Expert 2" in text
    assert "[Expert 3]'s view" in text
    assert list(results(named).values()) == list(before.values())
    assert b"Expert 5" in download(named, "html")


def test_hiding_names_spares_formulas_and_the_authors_of_methods(example):
    study = example("made-up-panel")
    for expert, name in zip(
        study.all("experts/"), ["1", "Expert 1", "Buckley", "Goepel", "Q"], strict=True
    ):
        study.patch(f"experts/{expert['id']}/", name=name)
    study.post("report-text/", hide_names=True)
    text = said(study)
    assert "Expert 5: no answer checks another" in text
    assert "Q:" not in text
    assert "1 − Π(1 − p)" in text
    assert "Consensus by entropy Goepel" in text
    assert "Fuzzy geometric mean (Buckley)" in text
    assert "[Expert" not in text


@pytest.mark.parametrize(
    ("names", "written", "expected"),
    [
        (
            ["Will Zzqa"],
            "Will will ask Zzqa, not Zzqab.",
            "[Expert 1] will ask [Expert 1], not Zzqab.",
        ),
        (["Jjyx Zzqa", "Kkpu Zzqa"], "Zzqa and Kkpu Zzqa", "[an expert] and [Expert 2]"),
        (["Zzqé Łłvu"], "Zzqe\u0301, Zzqe, ŁŁVU", "[Expert 1], [Expert 1], [Expert 1]"),
        (["Senior Operator Zzqa"], "Operator error; Zzqa", "Operator error; [Expert 1]"),
        (["Zzqa Xxvuk"], "As told by Xxv…", "As told by [Expert 1]"),
        (["Tanker driver"], "Tanker bay: the tanker driver", "Tanker bay: the tanker driver"),
        (["Yard Operator", "Operator 2"], "Yard operator, Operator 2", "Yard operator, Operator 2"),
        (["Zzqa Xxvu (fitter)"], "Xxvu, a fitter", "[Expert 1], a fitter"),
        (["Zzqa Xxvu operator"], "Ask Zzqa", "Ask [Expert 1]"),
        (["Zzqa Driver"], "Driver said so, as a driver", "[Expert 1] said so, as a driver"),
        (["Zzqa"], "Mail (j.o'x+1@mail.example.org).", "Mail ([an address])."),
        (["Zzqa Xxvu"], "zzqa_xxvu.csv", "[Expert 1].csv"),
        (["مهندس ژژکی"], "مهندس گفت ژژكي", "مهندس گفت [Expert 1]"),
        (["ฮฮฬฬ ฒฒฌ"], "ตามที่ฮฮฬฬบอก", "ตามที่[Expert 1]บอก"),
    ],
)
def test_names_are_found_as_people_write_them(names, written, expected):
    experts = [Expert(pk=number, name=name) for number, name in enumerate(names, 1)]
    assert Names(experts).replace(written) == expected


def write_everywhere(study, words, room=0):
    """At the end of all prose that has room. SLIM's factors go by their items' labels."""
    row = Study.objects.get(pk=study.id)
    for column in text_columns():
        name, rows = column.field.name, column.rows(row)
        if column.key == ANSWER:
            rows = rows.filter(question="source", quantification__method="typed")
        if limit := column.field.max_length:
            rows = rows.alias(used=Length(name)).filter(used__lte=limit - max(room, len(words)))
        if not column.is_identifier or column.key == "slimfactor.name":
            rows.update(**{name: Concat(F(name), Value(words), output_field=column.field)})
    renew(study)


def renew(study):
    """The rows were written behind the back of what is kept in memory."""
    stamps = Study.objects.get(pk=study.id).stamps
    Study.objects.filter(pk=study.id).update(stamps={key: token_hex() for key in stamps})


def test_with_a_name_in_all_its_prose_a_study_keeps_every_number_and_every_figure(owner):
    study = FullStudy(owner)
    study.patch(f"experts/{study.first('experts')['id']}/", name="Zzqa Xxvu")
    sheet = study.first("quantifications", method="slim")["id"]
    labels = [each["name"] for each in study.all("slim-factors/")]
    compared = study.post("comparisons/", name="Factors", labels=labels)
    for first, second in pairwise(each["id"] for each in compared["items"]):
        study.post("judgments/", first=first, second=second, value=2)
    study.patch(f"quantifications/{sheet}/", comparison=compared["id"])
    study.patch(f"tree-nodes/{study.first('tree-nodes', name='GAUGE')['id']}/", name="GAUGE-Xxvu")
    write_everywhere(study, " by Xxvu")
    study.post("trees/run/?full_dependence=1", 202, kind="tree-improvements")
    finish_runs()
    solver_answers._kept.clear()
    before = built(study)
    assert str(JOBS["tree-improvements"].title) in str(before.sections[-1])

    study.patch(f"report-text/{study.first('report-text')['id']}/", hide_names=True)
    stored = study.client.get(f"{study.url}archive/").content
    after = built(study)
    assert re.findall(".{0,40}(?:xxv|zzqa|[\U00100000-\U0010ffff]).{0,9}", str(after).lower()) == []
    assert "GAUGE-[Expert 1]" in str(after)
    assert str(JOBS["tree-improvements"].title) in str(after.sections[-1])
    assert [x.number for x in after.results] == [x.number for x in before.results]

    def shown(report):
        parts = (part for part in report.parts() if part.key not in ("panel", "tasks"))
        blocks = [block for part in parts for block in part.blocks]
        rows = (row for block in blocks for row in getattr(block, "rows", ()))
        return [b.kind for b in blocks], [cell.number for row in rows for cell in row.cells]

    assert shown(after) == shown(before)
    assert unpack(study.client.get(f"{study.url}archive/").content).tables == unpack(stored).tables
    assert "by Xxvu" in study.page("failure-events/")


@pytest.fixture
def worded(example):
    """The made-up study with its names hidden, and the words that only the product says in it."""
    study = example("tanker")
    study.post("report-text/", hide_names=True)
    row = Study.objects.get(pk=study.id)
    texts = (c.rows(row).values_list(c.field.name, flat=True) for c in text_columns())
    written = " ".join(text for column in texts for text in column)
    words = {word.capitalize() for word in re.findall(r"\b[A-Za-z]{3,}\b", said(study))}
    study.words = sorted(
        word
        for word in words
        if not re.search(rf"\b({word}|{word.upper()})\b", written)
        and Names([Expert(name=word)]).find(word)
    )
    study.expected = with_names(study, ["Zzqa", "Xxvu", "Qqjo", "Jjyx"])
    return study


def with_names(study, words):
    """The report, if two experts had these first and last names, and were written of."""
    with taken_back():
        names = " ".join(words[:2]), " ".join(words[2:])
        for expert, name in zip(Expert.objects.filter(study=study.id), names, strict=False):
            Expert.objects.filter(pk=expert.pk).update(name=name, email=f"{name[:3]}@example.org")
        written = f" ~{words[1]} ~{names[1].upper()} {words[0]}@example.net"
        write_everywhere(study, written, room=90)  # The same rows, however long the names.
        return built(study)


@settings(max_examples=6, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.integers(0, 10_000), min_size=4, max_size=4))
@also(["Low", "Best", "Day", "Nominal"])
@also(["Table", "Summary", "Tactical", "Adequate"])
def test_the_report_is_the_same_whatever_the_experts_are_called(worded, chosen):
    left = list(worded.words)
    words = [left.pop(left.index(x) if isinstance(x, str) else x % len(left)) for x in chosen]
    report = with_names(worded, words)
    assert report == worded.expected
    assert "~[Expert 1] ~[Expert 2] [an address]" in report.title


def test_names_that_are_the_products_words_are_in_no_file(worded):
    report = with_names(worded, ["Low", "Best", "Day", "Nominal"])
    for form in FORMS:
        content = everything_in(render(report, form), form)
        assert not re.findall("~Best|~DAY|Low Best|Day Nominal|@example", content), form
        assert all(
            words in content for words in ("The best training", "Nominal value", "Day (adj")
        ), form


def test_the_analyst_sees_each_replacement_and_can_add_and_spare_words(named):
    named.patch(f"experts/{named.all('experts/')[2]['id']}/", name="Day")
    written = "Day shift, says Day. Ask Zee."
    named.patch(f"report-text/{named.written}/", hide_names=True, scope=written)
    assert "[Expert 3] shift, says [Expert 3]. Ask Zee." in said(named)
    assert "Day (adjusted)" in said(named)
    named.patch(f"report-text/{named.written}/", also_hidden="Zee\n", never_hidden="Day shift")
    assert "Day shift, says [Expert 3]. Ask [a name]." in said(named)
    page = named.page("report/names/")
    assert "Day shift, says Day [Expert 3] . Ask Zee." in page
    assert "Failure event: identifier HFE- Vvze [Expert 2]" in page
    assert "Ask Ffwq [Expert 5]" in page


def test_a_revision_hides_them_in_the_approvers_note_and_an_earlier_link_warns(named):
    first = submit(named)
    link = named.post("revision-links/", revision=first, label="The regulator")
    assert "shows the experts' names" in link["warning"]
    named.patch(f"report-text/{named.written}/", hide_names=True)
    assert "A read-only link to Revision 1 still shows" in named.page("report/")
    assert "submitted before they were hidden" in named.page(f"review/revisions/{first}/")

    reviewer = named.share_with(
        User.objects.create_user("kkpu@example.org", "", PASSWORD), "reviewer"
    )
    decide(reviewer, second := submit(named), note="Checked with Xxvu.")
    link = named.post("revision-links/", revision=second, label="The regulator")
    assert link["warning"] == ""
    for content in (file(named, second, "report.html"), named.client.get(link["url"]).content):
        assert b"Checked with [Expert 1]." in content
        assert not re.search(b"(?i)xxvu|kkpu", re.sub(b'base64,[^"]*', b"", content))
