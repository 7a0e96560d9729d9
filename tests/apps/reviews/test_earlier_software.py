"""A revision from before an action that is not feasible had an HEP of 1."""

from apps.failure_events import results
from apps.reviews import comparison, verification
from tests.apps.archives.files import exported
from tests.apps.failure_events.test_timelines import LATE, by_spar_h, event
from tests.apps.reviews.steps import submit
from tests.apps.reviews.test_archived import verify


def test_it_still_verifies_and_compare_says_what_moves(job, reviewer, tmp_path, monkeypatch):
    by_spar_h(job, event(job, **LATE))
    with monkeypatch.context() as earlier:
        earlier.setattr(results, "obstacle_of", lambda *_: None)
        submit(job)
    assert "Every revision matches." not in verify(tmp_path, exported(job))

    for module in (comparison, verification):
        monkeypatch.setattr(module, "predates_dependence", lambda _content: True)
    assert "Every revision matches." in verify(tmp_path, exported(job))
    assert "had an HEP of 1. That moves: HFE" in " ".join(job.page("review/compare/").split())
