"""HTML and Markdown files."""

import gzip
import sys

import pytest

from anylipi.files import prose
from tests.files.reading import documents, outcomes, until_error

PAGE = """<!doctype html><title>গ্রন্থাগার</title><style>p { color: red }</style>
<nav><a href="/">Home</a></nav><script>var menu</script><!-- draft -->
<h1>সময়সূচি</h1><p>কল<b>কাতা</b> &amp;
হাওড়া<p hidden>secret<table><tr><td>সোম<td>১০টা</table><img src="a.png" alt="ছবি">"""
POST = """---
title: மழை
tags: [இயற்கை, no]
date: 2024-07-01
ward: 007
---
# முதல் நாள்

**பெருமழை** [அறிக்கை](https://example.org/rain) ![படம்](/assets/a.png) `code`

| ஊர் | அளவு |
|---|---|
| மதுரை | 12 |
"""


def test_a_page_gives_what_a_browser_shows(save):
    assert documents(save("site/a.html", PAGE)) == [
        {"id": "site/a.html", "title": "গ্রন্থাগার", "text": "সময়সূচি\nকলকাতা & হাওড়া\nসোম ১০টা\nছবি"}
    ]


def test_front_matter_becomes_fields_and_markup_goes(save):
    assert documents(save("blog/a.md", POST)) == [
        {
            "id": "blog/a.md",
            "title": "மழை",
            "text": "முதல் நாள்\nபெருமழை அறிக்கை படம் code\nஊர் அளவு\nமதுரை 12",
            "tags": ["இயற்கை", "no"],
            "date": "2024-07-01",
            "ward": "007",
        }
    ]


def test_toml_front_matter_reads_as_yaml_does(save):
    toml = '+++\ntitle = "a"\ndate = 2024-07-01\ndraft = true\ntags = ["x"]\n+++\ntext'
    yaml = "---\ntitle: a\ndate: 2024-07-01\ndraft: true\ntags: [x]\n---\ntext"
    assert documents(save("a.md", toml)) == documents(save("a.md", yaml))


def test_front_matter_cannot_replace_the_id_or_the_text(save):
    (document,) = documents(save("blog/a.md", "---\nid: intro\ntext: summary\n---\nbody"))
    assert (document.pop("id"), document.pop("text")) == ("blog/a.md", "body")
    assert {"intro", "summary"} <= set(document.values())


def test_bad_front_matter_is_kept_as_text(save, caplog):
    (document,) = documents(save("a.md", "---\ntitle: a: [\n---\nbody"))
    assert "title: a: [" in document["text"]
    assert "a.md: its front matter is not valid" in caplog.text


@pytest.mark.parametrize(
    ("name", "content", "title"),
    [
        ("a.html", "<title>Untitled Document</title><p>x<h2>ఉగాది</h2>", "ఉగాది"),
        ("a.md", "text\n\nఉగాది\n---\n", "ఉగాది"),
        ("crop_notes.md", "text", "crop notes"),
        ("crop_notes.htm.gz", gzip.compress(b"<p>text"), "crop notes"),
    ],
)
def test_the_title_is_else_the_first_heading_or_the_name(save, name, content, title):
    assert documents(save(name, content))[0]["title"] == title


@pytest.mark.parametrize(
    "content",
    [
        PAGE.encode("utf-16"),
        PAGE.replace("\n", "\r\n").encode("utf-8-sig"),
        ('<meta charset="iso-8859-1">' + PAGE).encode(),
        PAGE.encode("ascii", "xmlcharrefreplace"),
    ],
)
def test_encodings(save, content):
    assert documents(save("a.html", content)) == documents(save("a.html", PAGE))


def test_a_declared_code_page(save):
    content = '<meta charset="windows-1256"><p>پاکستان'.encode("cp1256")
    assert documents(save("a.html", content))[0]["text"] == "پاکستان"


@pytest.mark.parametrize(
    "markup",
    [
        '<font face="Kruti Dev 010">jke</font>',
        "<span style=\"font-family: 'DevLys 010', serif\"><b>jke</b></span>",
        "<span class=np>/fd</span>",
    ],
)
def test_a_legacy_font_is_known_by_its_name(save, markup):
    page = f"<style>p .np {{ font-family: Preeti }}</style><p>To: {markup}"
    assert documents(save("a.html", page))[0]["text"] == "To: राम"


def test_the_glyphs_of_a_legacy_font_are_no_markdown(save):
    text = 'd`f"k foHkkx dh cSBd esa o`f) ij ppkZ gqbZ'
    assert documents(save("a.md", text))[0]["text"] == text


ALIASES = "a: &a [x, x]\n" + "".join(f"k{n}: *a\n" for n in range(9))
REJECTED = {
    "deep tags": ("a.html", "<div>" * 2000 + "x", "nested deeper than the limit of 1,000"),
    "deep quotes": ("a.md", ">" * 2000 + " x", "nested deeper than the limit of 64"),
    "deep front matter": ("a.md", f"---\na: {'[' * 2000}\n---\nx", "nested deeper"),
    "aliases": ("a.md", f"---\n{ALIASES}---\nx", "limit of 8 aliases"),
    "a bomb": ("a.html.gz", gzip.compress(b" " * 65_000_000, 1), "larger than the limit"),
    "lost text": ("a.html", "<p>???? ????? ????", "question marks"),
}


@pytest.mark.parametrize(("name", "content", "reason"), REJECTED.values(), ids=REJECTED)
def test_a_bad_file_is_rejected(save, name, content, reason):
    ((_, outcome),) = outcomes(save(name, content))
    assert isinstance(outcome, str)
    assert reason in outcome


def test_without_the_extra_a_folder_goes_on_and_a_file_says_what_to_install(
    save, monkeypatch, caplog
):
    monkeypatch.setitem(sys.modules, f"{prose.__name__}.pdf", None)
    folder = save("files/a.md", "text").parent
    _, error = until_error(save("files/b.pdf", "%PDF-1.4"))
    assert [each["id"] for each in documents(folder)] == ["files/a.md"]
    assert "b.pdf: reading PDF needs the extra `documents`" in error
    assert "Skipped 1 file(s) that cannot be read yet" in caplog.text
