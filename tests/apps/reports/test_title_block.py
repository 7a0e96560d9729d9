from base64 import b64decode, b64encode
from io import BytesIO
from zipfile import ZipFile

import pytest
from pypdf import PdfReader

from tests.apps.reports.reading import download, said
from tests.apps.reviews.steps import file, submit
from tests.core.reports.made_up import word_template
from tests.reference import PHOTOGRAPH
from tests.report_files import FORMS, text_in


def logos_in(study):
    word, book = (ZipFile(BytesIO(download(study, form))).namelist() for form in ("docx", "xlsx"))
    return [
        len(PdfReader(BytesIO(download(study, "pdf"))).pages[0].images),
        *(sum("/media/" in name for name in names) for names in (word, book)),
        download(study, "html").count(b'class="logo"'),
    ]


def test_the_title_block_is_in_every_form_and_a_typed_name_is_no_approval(empty):
    signers = {"prepared_by": "The analyst", "checked_by": "A peer", "approved_by": "The manager"}
    empty.post("report-text/", document_number="HRA-0042", **signers)
    for form in FORMS:
        text = said(empty, form)
        assert "Document number HRA-0042 Status Working copy, not a submitted revision" in text
        lines = "Prepared by The analyst Checked by A peer Approved by The manager"
        assert f"Name Date Signature {lines}" in text


def test_the_teams_logo_is_used_until_the_study_has_its_own(empty, team):
    assert logos_in(empty) == [0, 0, 0, 0]
    empty.post("move/", 200, team=team.id)
    for name in ("old.png", "ours.png"):
        team.post("report-files/", kind="logo", name=name, file=PHOTOGRAPH)
    assert logos_in(empty) == [1, 1, 1, 1]
    [stored] = team.all("report-files/")
    team.delete(f"report-files/{stored['id']}/")
    for name in ("old.png", "client.png"):
        empty.post("report-logo/", name=name, file=PHOTOGRAPH)
    assert [each["name"] for each in empty.all("report-logo/")] == ["client.png"]
    assert logos_in(empty) == [1, 1, 1, 1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"<svg/>", "Give a JPEG or PNG"),
        (b64decode(PHOTOGRAPH)[:-30] + bytes(18) + b64decode(PHOTOGRAPH)[-12:], "damaged"),
        (bytes(600_001), "600 kB"),
    ],
    ids=["svg", "damaged", "large"],
)
def test_a_logo_that_cannot_be_printed_is_refused(empty, content, cause):
    refusal = empty.post("report-logo/", 400, name="a.png", file=b64encode(content).decode())
    assert cause in refusal["file"][0]


def test_the_teams_template_shapes_the_word_file_but_no_revision_that_was_issued(empty, team):
    empty.post("move/", 200, team=team.id)
    first = submit(empty)
    issued = file(empty, first, "report.docx")
    given = {"kind": "word_template", "name": "house.dotx"}
    assert "Word file" in team.post("report-files/", 400, file="YQ==", **given)["file"][0]
    team.post("report-files/", file=b64encode(word_template()).decode(), **given)
    assert said(empty, "docx").startswith("Made-up Company A job")
    assert file(empty, first, "report.docx") == issued
    empty.patch("", name="Another job")
    assert (
        "Revision 2: Submitted" in text_in(file(empty, submit(empty), "report.docx"), "docx")[:90]
    )
