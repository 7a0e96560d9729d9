import math
import re

import pytest
from scipy import integrate, stats

from apps.failure_events.models import Quantification
from apps.failure_events.registry import METHODS
from tests.apps.failure_events.sheets import Worksheet


def typed(study, probability, event=None):
    return Worksheet(study, "typed", event).answer(
        form="point", probability=probability, source="Made up"
    )


def test_the_adopted_quantification_gives_the_number(empty):
    first = typed(empty, "0,3%")
    second = typed(empty, 0.02, first.event)
    result = f"failure-events/{first.event}/result/"
    assert empty.get(result)["mean"] == 0.003
    empty.post(f"{second.path}adopt/", 200)
    assert empty.get(result)["mean"] == 0.02
    empty.undo()
    assert empty.get(result)["mean"] == 0.003
    empty.delete(first.path)
    assert empty.get(result)["mean"] is None
    assert "None is adopted" in empty.page(f"failure-events/{first.event}/")
    assert "1 failure event has no adopted worksheet" in empty.page()


def test_a_typed_median_is_not_the_mean(empty):
    sheet = Worksheet(empty, "typed").answer(
        form="lognormal_median", probability=1e-4, error_factor=10
    )
    assert sheet.lacks() == "Source"
    result = sheet.answer(source="Made up").result()
    assert result["probability"] == 1e-4
    assert result["mean"] == pytest.approx(1e-4 * math.exp((math.log(10) / 1.645) ** 2 / 2))
    assert sheet.answer(form="beta", alpha=1, beta=99).result()["mean"] == pytest.approx(0.01)


def test_refusals_name_the_field(empty):
    sheet = typed(empty, 0.1)
    assert "identifier" in empty.post("failure-events/", 400, identifier="hfe-1")
    assert "identifier" in empty.post("failure-events/", 400, identifier=" ")
    late = {"cue_minutes": 9, "deadline_minutes": 5}
    assert "deadline_minutes" in empty.post("failure-events/", 400, identifier="B", **late)
    assert "method" in empty.patch(sheet.path, 400, method="hcr")
    assert "task" in empty.patch(sheet.path, 400, task=empty.task("0"))
    assert "method" in empty.post(f"{sheet.path}run/", 400, kind="sweep")
    assert "quantification" in sheet.add("therp-steps", 400)
    assert "question" in sheet.add("worksheet-answers", 400, question="stress")
    assert "own_value" in sheet.say("probability", own_value=0.1, status=400)
    for value in (1.5, -1, "NaN", "often", True, [1]):
        assert "value" in sheet.say("probability", value=value, status=400)
    assert sheet.add("worksheet-answers", 409, question="probability")["current"]["value"] == "0.1"


def test_deleting_an_event_and_undoing_it_restores_every_worksheet(cavity):
    def results():
        return [
            cavity.get(f"quantifications/{q['id']}/result/") for q in cavity.all("quantifications/")
        ]

    before, entries = results(), []
    for event in cavity.all("failure-events/"):
        cavity.delete(f"failure-events/{event['id']}/")
        entries.append(cavity.entry)
    assert results() == []
    for entry in entries:
        cavity.undo(entry)
    assert results() == before
    assert "Undid: Deleted failure event" in cavity.page("history/")


def test_what_is_in_use_says_by_what(cavity):
    refusal = cavity.delete(f"tasks/{cavity.task('3')}/", 409)
    assert "PUMP-LINEUP, CREAM" in refusal["detail"]
    parameter = cavity.all("parameter-correlations/")[0]["first"]
    assert "fuel ~ use" in cavity.delete(f"code-parameters/{parameter}/", 409)["detail"]


@pytest.mark.parametrize("method", list(METHODS))
def test_an_empty_worksheet_lists_what_it_lacks(empty, method):
    sheet = Worksheet(empty, method)
    assert sheet.lacks()
    for step in METHODS[method].tabs or [""]:
        assert ("Not known yet" in sheet.page(step)) == (step != "parameters")
    assert "Unfinished" in empty.page("failure-events/")
    assert "1 failure event has an unfinished worksheet" in empty.page()


def test_a_viewer_sees_every_worksheet_with_nothing_to_press_but_downloads(cavity, other):
    viewer = cavity.share_with(other, "viewer")
    for row in Quantification.objects.all():
        for step in METHODS[row.method].tabs or [""]:
            response = viewer.client.get(f"{row.get_absolute_url()}?step={step}")
            assert response.status_code == 200
            assert b"data-remove" not in response.content
            main = response.content.split(b"<main")[1].split(b"</main")[0]
            assert not re.search(rb'<button(?! type="button" value="(svg|png|csv)")', main)


def test_the_list_takes_as_many_queries_for_many_events(empty, django_assert_max_num_queries):
    for _ in range(15):
        typed(empty, 0.01)
    with django_assert_max_num_queries(15):
        assert empty.page("failure-events/").count("1.00E-02") >= 15


def test_the_example_gives_the_reference_figures(cavity):
    crew, slump = stats.weibull_min(1.53009, 77, 16.6545), stats.weibull_min(5.5, scale=104.4)
    assert (crew.mean(), crew.std()) == pytest.approx((92, 10), rel=1e-5)
    expected = slump.cdf(77) + integrate.quad(lambda t: crew.sf(t) * slump.pdf(t), 77, 300)[0]
    event = cavity.all("failure-events/")[0]
    mean = cavity.get(f"failure-events/{event['id']}/result/")["mean"]
    assert mean == pytest.approx(expected, rel=1e-5)
    assert f"this study {expected:.2f}" in cavity.get()["description"]
    kept = cavity.page(
        f"failure-events/quantifications/{cavity.all('quantifications/')[0]['id']}/?step=screening"
    )
    assert (kept.count(" Kept"), kept.count("Kept, by you"), kept.count("Left out")) == (8, 1, 5)


def test_a_study_of_events_alone_is_not_asked_for_steps(empty):
    assert "The job has no steps yet" in empty.page()
    empty.post("failure-events/", identifier="HFE-1")
    overview = empty.page()
    assert "Next: 1 failure event has no adopted worksheet" in overview
    assert "no steps" not in overview
