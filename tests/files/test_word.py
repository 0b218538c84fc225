import io
import zipfile

import docx
import pytest
from docx.oxml.ns import nsdecls
from docx.oxml.parser import parse_xml

from anylipi.files.workbooks.sheets import PROTECTED
from anylipi.files.workbooks.xls import COMPOUND_MAGIC
from tests.files.reading import documents, outcomes


def saved(document):
    document.save(data := io.BytesIO())
    return data.getvalue()


def of_xml(*paragraphs):
    document = docx.Document()
    for each in reversed(paragraphs):
        document.element.body.insert(0, parse_xml(f"<w:p {nsdecls('w')}>{each}</w:p>"))
    return saved(document)


def with_body(xml):
    with (
        zipfile.ZipFile(io.BytesIO(of_xml())) as old,
        zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, xml if name == "word/document.xml" else old.read(name))
    return data.getvalue()


def test_paragraphs_and_tables_in_their_order(save):
    document = docx.Document()
    document.add_heading("सूचना")
    for cell, text in zip(document.add_table(1, 2).row_cells(0), ["गाँव", "रामपुर"], strict=True):
        cell.text = text
    paragraph = document.add_paragraph("पंचा")
    paragraph.add_run("यत").bold = True
    (read,) = documents(save("notices/a.docx", saved(document)))
    assert read == {"id": "notices/a.docx", "title": "सूचना", "text": "सूचना\nगाँव रामपुर\nपंचायत"}


@pytest.mark.parametrize(
    ("given", "title"),
    [("மழை", "மழை"), ("Word Document", "ward list"), ("Microsoft Word - x.doc", "ward list")],
)
def test_only_a_real_title_is_taken_from_the_properties(save, given, title):
    document = docx.Document()
    document.core_properties.title = given
    document.add_paragraph("text")
    assert documents(save("ward_list.docx", saved(document)))[0]["title"] == title


def test_changes_are_accepted_and_links_are_read(save):
    content = of_xml(
        "<w:del><w:r><w:delText>old</w:delText></w:r></w:del><w:ins><w:r><w:t>new</w:t></w:r></w:ins>",
        "<w:moveFrom><w:r><w:t>moved</w:t></w:r></w:moveFrom>",
        "<w:hyperlink><w:r><w:t>link</w:t></w:r></w:hyperlink>",
        "<w:r><w:instrText>PAGE</w:instrText></w:r>",
    )
    assert documents(save("a.docx", content))[0]["text"] == "new\nlink"


def test_a_legacy_font_is_known_by_the_name_in_a_run_or_its_style(save):
    document = docx.Document()
    document.styles["Quote"].font.name = "Preeti"
    document.add_paragraph("/fd", "Quote")
    paragraph = document.add_paragraph("To: ")
    for part in ("f", "d", "lku"):
        paragraph.add_run(part).font.name = "Kruti Dev 010"
    assert documents(save("a.docx", saved(document)))[0]["text"] == "राम\nTo: किसान"


REJECTED = {
    "locked": (COMPOUND_MAGIC + "EncryptedPackage".encode("utf-16-le"), PROTECTED),
    "old": (COMPOUND_MAGIC + bytes(600), "save it as .docx"),
    "cut short": (of_xml()[:5000], "damaged"),
    "only pictures": (of_xml("<w:r><w:drawing/></w:r>"), "run OCR on it first"),
    "a bomb": (with_body(b" " * 17_000_000), "unpacks to more than the limit"),
    "nested": (with_body(b"<a>" * 5000 + b"</a>" * 5000), "nested deeper"),
}


@pytest.mark.parametrize(("content", "reason"), REJECTED.values(), ids=REJECTED)
def test_a_bad_file_is_rejected(save, content, reason):
    ((_, outcome),) = outcomes(save("a.docx", content))
    assert reason in outcome


def test_an_entity_reads_no_other_file(save):
    secret = save("secret.txt", "hidden").as_uri()
    body = (
        f'<!DOCTYPE d [<!ENTITY e SYSTEM "{secret}">]><w:document {nsdecls("w")}>'
        "<w:body><w:p><w:r><w:t>seen &e;</w:t></w:r></w:p></w:body></w:document>"
    )
    assert documents(save("a.docx", with_body(body)))[0]["text"] == "seen"
