import pytest
from django.template import Context, Engine, Template
from lxml import html

from apps.projects.models import Study
from apps.reports import builder
from apps.reports.findings import study_findings
from hra_core import __version__
from tests.apps.failure_events.sheets import Worksheet
from tests.apps.reports.reading import built, download, results, said
from tests.report_files import FORMS, text_in, workbook_cells
from tests.waiting import elsewhere


def sections(study):
    return [section.key for section in built(study).sections]


def test_sections_with_nothing_in_them_are_left_out(empty, example):
    assert sections(empty) == ["summary", "findings", "software"]
    for form in FORMS:
        assert "This study has no results yet." in said(empty, form)
    assert sections(example("made-up-panel")) == [
        *("summary", "scope", "tasks", "panel", "conditions", "weights"),
        *("improvements", "findings", "sources", "software"),
    ]


def test_a_partial_total_is_called_a_bound(grinding):
    text = said(grinding)
    assert "≥ 6.27E-01 63 in 100 or likelier Only 6 of the 16 steps are assessed" in text
    assert "10 steps have no failure type, and are left out of the totals" in text
    grinding.delete(grinding.rating("training"))
    text = said(grinding)
    # Training multiplies an execution's 0.03 × 1.2 × 2 by 0.8 at best and by 2 at worst.
    assert "Missed action (E5) 3.00E-02 5.76E-02 to 1.44E-01" in text
    assert "Not known Not rated: training and experience." in text


def test_an_event_has_its_working_reasons_and_sources(empty):
    sheet = Worksheet(empty, "typed").answer(form="point", probability="0.004")
    assert results(empty) == {"event:HFE-1": None}
    assert "There is no result yet. To be settled first: Source" in said(empty)
    sheet.answer(source="The plant's log, page 12")
    assert results(empty) == {"event:HFE-1": 0.004}
    text = said(empty)
    assert "Probability of failure, mean 4.00E-03 1 in 250" in text
    assert "[1] Typed value The plant's log, page 12 analyst" in text
    assert f"version {__version__}. No result in it rests on random draws" in text


def test_unverified_tables_seeds_and_outdated_runs_are_stated(example):
    cavity = example("cavity-flooding")
    text = said(cavity)
    assert "Table 20-3, diagnosis NUREG/CR-1278 unverified" in text
    assert "1 failure event uses tables that are not verified" in text
    assert f"PUMP-LINEUP, THERP Draws for the spread 0 {__version__}" in text

    sheet = Worksheet(cavity, "time-reliability").answer(source="formula", size="20", seed="4711")
    row = sheet.add("code-parameters", name="fuel", base=2, low=1, high=3)
    sheet.run("latin-hypercube")
    assert f"Latin hypercube 4711 {__version__}" in said(cavity)
    sheet.change("code-parameters", row, high=4)
    text = said(cavity)
    assert f"Latin hypercube 4711 {__version__} Out of date, and not used" in text
    assert "1 failure event has runs that are out of date" in text


def test_things_of_one_name_have_keys_of_their_own(empty):
    for name in ("Pumps", "Pumps", "Pumps:2"):
        empty.post("comparisons/", name=name, labels=["a", "b"])
    keys = [part.key for part in built(empty).parts() if part.key.startswith("comparison")]
    assert keys == ["comparison:Pumps", "comparison:Pumps:2", "comparison:Pumps%3A2"]


def test_the_findings_are_the_same_in_python_the_api_and_the_overview(empty):
    empty.post("counts/", task=empty.task("0"), improved=2, reduced=1)
    texts = [finding.text for finding in study_findings(Study.objects.get(pk=empty.id))]
    assert "1 task has counts without a reason" in texts
    assert [finding["text"] for finding in empty.all("findings/")] == texts
    assert all(text in empty.page() and text in said(empty) for text in texts)


def test_the_analysts_text_is_one_row_that_can_be_undone(grinding):
    written = grinding.post("report-text/", conclusions="Label the wheels.", scope="Bay 3 only.")
    assert grinding.post("report-text/", 409, scope="Another")["current"] == written
    grinding.patch(f"report-text/{written['id']}/", assumptions="Day shift.")
    for form in FORMS:
        text = said(grinding, form)
        assert (
            text.index("Label the wheels.") < text.index("Bay 3 only.") < text.index("Day shift.")
        )
    grinding.undo()
    assert "Day shift." not in said(grinding)


@pytest.mark.django_db(transaction=True)
def test_an_edit_during_the_build_is_not_half_reported(grinding, monkeypatch):
    step = f"tasks/{grinding.task('1')}/"
    edits = [lambda: elsewhere(lambda: grinding.patch(step, title="Written meanwhile."))]

    def interrupt(draft):
        while edits:
            edits.pop()()

    monkeypatch.setattr(builder, "_SECTIONS", (interrupt, *builder._SECTIONS))
    assert ["Written meanwhile." in said(grinding) for _ in "12"] == [False, True]


def test_the_body_includes_a_hook_at_each_section_and_item(example):
    report = built(example("radar"))
    hook = Template("<i>{{ part.key }}</i>")
    body = Engine.get_default().get_template("reports/body.html")
    page = html.fromstring(body.render(Context({"report": report, "hook": hook})))
    assert page.xpath("//section/i/text()") == [part.key for part in report.parts()]
    assert [link[1:] for link in page.xpath("//a/@href")] == page.xpath("//section/@id")


def test_every_link_to_the_study_leads_to_a_page(example):
    for study in (example("cavity-flooding"), example("made-up-panel")):
        links = html.fromstring(download(study, "html")).xpath("//a[not(starts-with(@href, '#'))]")
        assert len(links) > 10
        for url, to_working in {(a.get("href"), "data-working" in a.attrib) for a in links}:
            response = study.client.get(url)
            assert response.status_code == 200
            assert not to_working or b'id="working"' in response.content


@pytest.mark.parametrize(
    "typed",
    [
        '<script>1</script><img src=x onerror="1">&amp;',
        '#panic("ran") $x$ *a* _b_ @c \\u{41} ] // d',
        '=HYPERLINK("x")',
        "{=1+1}",
        "<r><t>x</t></r>",
        "</w:t>]]></text> %s {{ 1 }} _x0041_",
        "bell\x07 escape\x1b end",
    ],
)
def test_users_text_stays_text(grinding, typed):
    grinding.patch("", name=typed, description=typed)
    grinding.patch(f"tasks/{grinding.task('2.1')}/", title=typed, plan=typed)
    grinding.patch(grinding.rating("training"), reason=typed)
    grinding.post("report-text/", conclusions=typed)
    grinding.post("experts/", name=typed, role=typed)
    made = grinding.post("comparisons/", name=typed, labels=[typed, "Other"])
    first, second = (item["id"] for item in made["items"])
    grinding.post("judgments/", first=first, second=second, value=3)
    sheet = Worksheet(grinding, "typed", name=typed)
    sheet.answer(form="point", probability="0.1", source=typed)

    shown = "".join(typed.replace("\x07", "�").replace("\x1b", "�").split())
    files = {form: download(grinding, form) for form in FORMS}
    for form, content in files.items():
        assert text_in(content, form).replace(" ", "").count(shown) >= 12, form
    page = html.fromstring(files["html"].decode())
    assert not page.xpath("//script | //*[@onerror] | //r")
    assert {cell.data_type for cell in workbook_cells(files["xlsx"])} == {"s", "n"}
    assert not any(cell.hyperlink for cell in workbook_cells(files["xlsx"]))
