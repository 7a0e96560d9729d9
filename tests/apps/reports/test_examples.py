"""Every example, in every form, against what the rest of the API gives."""

import re
from decimal import ROUND_HALF_UP, Context

import pytest

from apps.onboarding.examples import EXAMPLES
from apps.reports.outputs import render
from hra_core.reports.model import Report
from tests.apps.reports.reading import built, download, results
from tests.report_files import FORMS, text_in, workbook_cells

_PRINTED = re.compile(r"\d\.\d\d?E[-+]\d\d")


def rounded(number):
    return float(Context(3, ROUND_HALF_UP).create_decimal(f"{number:.12g}"))


def probabilities_of(study):
    tasks = study.all("cream-results/")
    found = [task["probability"] for task in tasks]
    found += [(task["basic"] or {}).get("screening_probability") for task in tasks]
    found += [
        study.get(f"quantifications/{q['id']}/result/")["mean"]
        for q in study.all("quantifications/")
    ]
    for result in study.all("trees/"):
        found += [result["value"], result["with_dependence"]["value"]] * (result["key"] != "end:OK")
    found += [
        change["value"] for change in study.get("improvements/?full_dependence=1")["results"][:5]
    ]
    return [number for number in found if number]


@pytest.mark.parametrize("name", EXAMPLES)
def test_all_four_forms_give_the_same_figures(example, name):
    study = example(name)
    files = {form: download(study, form) for form in FORMS}
    texts = {form: text_in(files[form], form) for form in FORMS}
    printed = {form: set(map(float, _PRINTED.findall(texts[form]))) for form in FORMS}
    stored = [cell.value for cell in workbook_cells(files["xlsx"]) if cell.data_type == "n"]
    expected = probabilities_of(study)
    for number in expected:
        assert all(rounded(number) in printed[form] for form in ("html", "pdf", "docx")), number
        assert pytest.approx(number, rel=1e-14, abs=0) in stored
    weights = [
        weight
        for comparison in study.all("comparisons/")
        for weight in study.get(f"comparisons/{comparison['id']}/weights/")["result"][
            "weights"
        ].values()
    ]
    for weight in weights:
        assert all(f"{weight:.3f}" in texts[form] for form in ("html", "pdf", "docx")), number
        assert pytest.approx(weight, rel=1e-14, abs=0) in stored
    assert expected or weights or study.all("incidents/")
    # Only in the PDF can the text of a figure be read.
    drawings = " ".join(block.svg for block in built(study).blocks() if block.kind == "figure")
    drawn = set(map(float, _PRINTED.findall(drawings)))
    assert printed["html"] == printed["docx"] <= printed["pdf"] <= printed["html"] | drawn
    assert printed["html"] <= {*map(rounded, stored), *printed["xlsx"]}


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_copy_with_other_ids_gives_the_same_keys_and_results(example, name):
    first, second = built(example(name)), built(example(name))
    assert first.results == second.results
    assert [part.key for part in first.parts()] == [part.key for part in second.parts()]


def test_a_stored_report_renders_the_same_without_the_database(example, django_assert_num_queries):
    report = built(example("cavity-flooding"))
    with django_assert_num_queries(0):
        stored = Report.model_validate_json(report.model_dump_json())
        assert stored == report
        for form in FORMS:
            assert text_in(render(stored, form), form) == text_in(render(report, form), form)
        assert render(stored, "pdf") == render(report, "pdf")
        assert b"/studies/" not in render(stored, "html")


def test_the_results_of_an_unfinished_job_are_bounds_under_keys_of_their_own(grinding):
    found = results(grinding)
    assert found["task:0"] is None
    survives = (1 - 0.28) ** 2 * (1 - 0.144) ** 2 * (1 - 0.0144) * (1 - 0.0024)
    assert found["task:0:at-least"] == pytest.approx(1 - survives)
    for number in ("1.1", "1.2"):
        grinding.patch(f"tasks/{grinding.task(number)}/", failure="none")
    found = results(grinding)
    assert found["task:1"] == pytest.approx(0.03 * 1.2 * 2 * 2)
    assert "task:1:at-least" not in found
