"""PDFs as Chromium prints them, as LibreOffice exports them, and as they should not be."""

import unicodedata
import zlib

import pytest

from anylipi.analyzer import tokenize
from anylipi.files.workbooks.sheets import PROTECTED
from tests.files.printing import EXPORTS, SENTENCES, printed
from tests.files.reading import documents, outcomes

PICTURE = b"BI /W 1 /H 1 /BPC 8 /CS /G ID \xff EI"


def words(text):
    return [token.word for token in tokenize(unicodedata.normalize("NFC", text))]


def stream(data, keys=b""):
    return b"<< /Length %d %s >>\nstream\n%s\nendstream" % (len(data), keys, data)


def pdf(*pages, font=b"Helvetica", form=b""):
    """Return a PDF with these content streams. The font is /F, and the `form` is /X."""
    resources = b"/Resources << /Font << /F 3 0 R >> /XObject << /X 4 0 R >> >>"
    kids = b" ".join(b"%d 0 R" % (5 + 2 * n) for n in range(len(pages)))
    objects = [
        b"<< /Type /Catalog /Pages 2 0 R >>",
        b"<< /Type /Pages /Kids [%s] /MediaBox [0 0 600 800] %s >>" % (kids, resources),
        b"<< /Type /Font /Subtype /TrueType /BaseFont /%s /Encoding /WinAnsiEncoding" % font
        + b" /FirstChar 32 /Widths [%s] /FontDescriptor << /FontName /%s >> >>"
        % (b"500 " * 224, font),
        stream(form, b"/Subtype /Form /BBox [0 0 600 800] " + resources),
    ]
    for page in pages:
        objects.append(b"<< /Type /Page /Parent 2 0 R /Contents %d 0 R >>" % (len(objects) + 2))
        objects.append(page if page.startswith(b"<<") else stream(page))
    body = b"".join(b"%d 0 obj\n%s\nendobj\n" % each for each in enumerate(objects, 1))
    return b"%PDF-1.4\n" + body + b"trailer\n<< /Root 1 0 R >>\n%%EOF\n"


def line(text, height=700, size=12):
    return b"BT /F %d Tf 50 %d Td (%s) Tj ET " % (size, height, text)


@pytest.mark.parametrize("script", SENTENCES)
def test_printed_from_chromium(browser, tmp_path, script):
    text = " ".join([SENTENCES[script]] * 5)
    path = printed(browser, tmp_path / "a.pdf", [text], f"Noto Sans {script}")
    (document,) = documents(path)
    assert words(document["text"]) == words(text)
    assert "\n" not in document["text"], "a wrapped line is no paragraph"


@pytest.mark.parametrize("script", SENTENCES)
def test_exported_from_libreoffice(script):
    (document,) = documents(EXPORTS / f"{script}.pdf")
    assert words(document["text"]) == words(SENTENCES[script])


def test_pages_and_the_title(browser, tmp_path):
    pages = ["पहला पन्ना", "\f", "दूसरा पन्ना"]
    (document,) = documents(printed(browser, tmp_path / "a.pdf", pages, title="सूचना"))
    assert (document["title"], document["text"]) == ("सूचना", "पहला पन्ना\fदूसरा पन्ना\f")


def test_the_title_is_else_the_large_line_or_the_name(save):
    body = line(b"The first line of the body.", 650) + line(b"The second line.", 636)
    (headed,) = documents(save("a.pdf", pdf(line(b"Crop report", size=20) + body)))
    (plain,) = documents(save("annual_report.pdf", pdf(body)))
    assert (headed["title"], plain["title"]) == ("Crop report", "annual report")


def test_a_legacy_font_is_known_by_its_name(save, caplog):
    (read,) = documents(save("a.pdf", pdf(line(b"jke"), font=b"ABCDEF+KrutiDev010")))
    (unread,) = documents(save("b.pdf", pdf(line(b"evsjv"), font=b"SutonnyMJ")))
    assert (read["text"], unread["text"]) == ("राम\f", "evsjv\f")
    (warning,) = caplog.messages
    assert "b.pdf: its text in SutonnyMJ is in a legacy font" in warning


def test_a_scanned_page_among_others_gets_a_warning(save, caplog):
    (document,) = documents(save("a.pdf", pdf(line(b"one"), PICTURE, line(b"three"))))
    assert document["text"] == "one\f\fthree\f"
    assert "these pages have pictures and no text: 2" in caplog.text


def test_a_file_that_only_forbids_copying_is_read():
    (document,) = documents(EXPORTS / "no-copying.pdf")
    assert words(document["text"]) == words(SENTENCES["Tamil"])


BOMB = zlib.compress(b"BT " + b" " * 20_000_000)
REJECTED = {
    "a scan": (pdf(PICTURE), "run OCR on it first"),
    "locked": ((EXPORTS / "locked.pdf").read_bytes(), PROTECTED),
    "cut short": ((EXPORTS / "Tamil.pdf").read_bytes()[:3000], "damaged"),
    "empty": (b"", "damaged"),
    "a web page": (b"<html>404</html>", "not PDF"),
    "a bomb": (pdf(stream(BOMB, b"/Filter /FlateDecode")), "unpacks to more than"),
    "packed twice": (
        pdf(stream(zlib.compress(BOMB), b"/Filter [/FlateDecode /FlateDecode]")),
        "unpacks to more than",
    ),
    "drawn many times": (pdf(b"/X Do " * 300, form=b"BT ET %" + b"x" * 99_999), "unpacks to"),
    "nested": (pdf(line(b"a") + b"[" * 100_000), None),
    "drawing itself": (pdf(line(b"a") + b"/X Do", form=b"/X Do /X Do"), None),
}


@pytest.mark.parametrize(("content", "reason"), REJECTED.values(), ids=REJECTED)
def test_a_bad_file_does_not_stop_the_rest(save, content, reason):
    save("files/a.pdf", content)
    (_, bad), (_, good) = outcomes(save("files/b.pdf", pdf(line(b"good"))).parent)
    assert good["text"] == "good\f"
    assert reason in bad if reason else ("nested" in bad or bad["text"] == "a\f")
