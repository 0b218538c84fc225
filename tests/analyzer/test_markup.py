import pytest
from hypothesis import given
from hypothesis import strategies as st

from anylipi.analyzer import visible_text


@pytest.mark.parametrize(
    ("stored", "seen"),
    [
        ("<p>एक</p><p>दो</p>", "एक दो"),
        ("एक<br>दो<BR/>तीन", "एक दो तीन"),
        ("<b>भा</b>रत <a href='?a>b' title=it's>माता</a>", "भारत माता"),
        ('<img alt="ताज" src="x.png"> आगरा', "आगरा"),
        ("<p>a</p><script>if (x<y) go('</p>')</script><STYLE>p{}</STYLE>b", "a b"),
        ("<!DOCTYPE html><!-- <p>old</p> -->new", "new"),
        ("<p>cut</p><script>never closed", "cut"),
        ("<o:p>Word</o:p><my-card>own</my-card>", "Word own"),
        ("<p>a < b</p>", "a < b"),
        ("&#2325;&#x92E;&#2354; &amp; caf&eacute;", "कमल & café"),
        ("<p>&lt;b&gt; &amp;lt;</p>", "<b> &lt;"),
    ],
)
def test_html_is_read_as_a_browser_shows_it(stored, seen):
    assert visible_text(stored) == seen


@pytest.mark.parametrize(
    "text",
    [
        "a < b",
        "a<b and c>d",
        "List<String>  names",
        "राम <ram@example.com>",
        "AT&T; R&D, ?a=1&copy=2 &nosuch;",
        "<3 <<जय>>",
    ],
)
def test_plain_text_is_untouched(text):
    assert visible_text(text) == text


@given(st.lists(st.sampled_from(["<", ">", "</", "<p", "<!", "[", '="', "&#", "0", ";", " ", "a"])))
def test_broken_markup_never_fails_or_grows(pieces):
    assert len(visible_text("".join(pieces))) <= len("".join(pieces))
