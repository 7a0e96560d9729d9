from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import docx
import pytest
from docx.shared import Mm

from hra_core.errors import InputError
from hra_core.reports import word_markup
from hra_core.reports.files import write_file
from hra_core.reports.model import TitleBlock
from hra_core.reports.word_template import read_template
from tests.core.reports.made_up import report_of, table_of, word_template
from tests.report_files import WORD, word_paragraphs, word_part

RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"


def test_a_report_takes_on_a_templates_styles_page_margins_and_cover():
    block = TitleBlock(document_number="HRA-7")
    report = report_of(table_of(["a", "b"]), title="R&D <{{date}}>", title_block=block)
    word = write_file(report, "docx", read_template(word_template()))
    status = "Working copy, not a submitted revision"
    assert word_paragraphs(word, "berschrift1") == ["1 First"]
    document = docx.Document(BytesIO(word))
    cover = [each.text for each in document.paragraphs[:3]]
    assert cover == ["Made-up Company", f"R&D <{{{{date}}}}> ({status})", ""]
    page = document.sections[0]
    assert [each.text for each in page.header.paragraphs] == ["Made-up Company HRA-7"]
    footer = [each.text for each in page.footer.paragraphs]
    assert footer == ["For internal use", f"{status}\tPage  of "]
    assert document.styles["Normal"].font.name == "Georgia"
    assert document.styles["Table Text"].font.name is None
    # Letter paper is 215.9 mm wide, which leaves 145.9 mm, or 8,271 twips.
    widths = word_part(word).xpath("//w:tblW/@w:w", namespaces=WORD)
    assert [int(width) for width in widths] == pytest.approx([8271, 8271], abs=2)
    assert word_part(word, "settings").xpath("//w:updateFields", namespaces=WORD)


def test_the_path_of_its_own_template_is_dropped():
    def attach(document):
        document.part._settings_part.relate_to(
            "file:///C:/Users/a.dotm", f"{RELATION}attachedTemplate", True
        )

    read = ZipFile(BytesIO(read_template(word_template(attach))))
    assert not any(b"C:/Users" in read.read(name) for name in read.namelist())


def with_field(document):
    [field] = word_markup.elements(word_markup.paragraph("Normal", word_markup.field("DDEAUTO x")))
    document.element.body.insert(0, field)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda d: d.add_paragraph("{{titel}}"), "Nothing fills {{titel}}. Use one of: title,"),
        (lambda d: d.part.relate_to("file:///logo.png", f"{RELATION}image", True), "Embed that"),
        (
            lambda d: d.part.relate_to(d.part._settings_part, f"{RELATION}oleObject"),
            "embedded file",
        ),
        (with_field, "Its field DDEAUTO"),
        (lambda d: setattr(d.sections[0], "left_margin", Mm(90)), "less than 130 mm"),
    ],
)
def test_a_template_that_would_spoil_a_report_is_refused(change, cause):
    with pytest.raises(InputError) as refusal:
        read_template(word_template(change))
    assert cause in str(refusal.value)


def test_a_template_that_unpacks_to_too_much_is_refused():
    with ZipFile(file := BytesIO(word_template()), "a", ZIP_DEFLATED) as template:
        template.writestr("word/media/blank.bin", bytes(21 * 2**20))
    with pytest.raises(InputError, match="20 MB"):
        read_template(file.getvalue())
