"""Writes the present version's description and its kept archives. Never for a released version.

    scripts/test tests/apps/archives/rewrite.py

Its name keeps it out of the suite: it is a test only to have the fixtures.
"""

import json
import shutil

from apps.archives.format_description import FORMATS, description
from apps.archives.versions import VERSION
from apps.onboarding.examples import EXAMPLES
from tests.apps.archives.files import exported, imported
from tests.apps.archives.reading import SyntheticSample, figures, finish_runs
from tests.apps.archives.test_kept import KEPT
from tests.apps.reviews.steps import decide, submit
from tests.clients import ExpertClient
from tests.reference import PHOTOGRAPH


def reviewed(study, other):
    """With the kinds of row that no example has."""
    reviewer = study.share_with(other, "reviewer")
    study.post("report-text/", scope="ارزیابی خطای انسانی, การประเมิน, évaluation")
    criteria = study.post("comparisons/", name="Criteria", labels=["Cost", "Effect"])
    study.post(f"comparisons/{criteria['id']}/alternatives/", 200, labels=["Guard", "Training"])
    first = submit(study, note="For a first look")
    comment = reviewer.post("comments/", revision=first, part="tasks", text="Is this step needed?")
    reviewer.post(f"comments/{comment['id']}/correct/", 200, text="Is this step still needed?")
    reviewer.post("comments/", item=f"rating:{study.task('0')}:training", text="Who saw this?")
    study.post("report-logo/", name="logo.png", file=PHOTOGRAPH)
    decide(reviewer, first, "changes_requested", note="See the comment")
    study.post("comments/", parent=comment["id"], text="No, it has gone.")
    study.post(f"comments/{comment['id']}/resolve/", 200)
    study.delete(f"tasks/{study.all('tasks/')[-1]['id']}/")
    moved = imported(study.client, exported(study))
    expert = ExpertClient(moved, moved.post("experts/", name="Operator")["id"])
    expert.client.post("/api/v1/questionnaire/finish/", {"round": expert.round})
    decide(moved.share_with(other, "reviewer"), submit(moved))
    return moved


def test_rewrite(example, other):
    studies = {key: example(key) for key in EXAMPLES}
    SyntheticSample(studies["cavity-flooding"]).answer(resamples=100).run("bootstrap")
    studies["tanker"].post("trees/run/", 202, kind="tree-importance")
    finish_runs()
    studies["reviewed"] = reviewed(example("grinding"), other)

    def write_json(path, value):
        path.write_text(json.dumps(value, indent=2) + "\n", encoding="utf-8", newline="\n")

    write_json(FORMATS / f"{VERSION}.json", description())
    shutil.rmtree(folder := KEPT / str(VERSION), ignore_errors=True)
    folder.mkdir(parents=True)
    for name, study in studies.items():
        (folder / f"{name}.hra.zip").write_bytes(exported(study))
        write_json(folder / f"{name}.json", figures(study.get))
    assert len(list(folder.iterdir())) == 2 * len(studies)
