from html.parser import HTMLParser

import pytest

from anylipi import Index

MARKUP = "<img src=x onerror=alert(1)></svg><script>alert(1)</script>"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.text = [], set(), ""
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes.update(name for name, _ in attrs)

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize("against", [[], ["--against", "match"]])
def test_a_report_stands_alone_and_shows_text_as_text(run, client, index_name, file, against):
    documents = [{"id": MARKUP, "text": f"कानपुर {MARKUP}"}, {"id": "2", "text": "மதுரை"}]
    Index(client, index_name).add(documents)
    rows = f"kanpur {MARKUP},{MARKUP},3\nkanpur,2,1\nमदुरै,2,2\nमदुरै,<b>gone,1\n"
    judgments, out = file("j.csv", f"query,docid,rating\n{rows}"), file("report.html", "")
    result = run(
        "evaluate", "--index", index_name, "--judgments", judgments, "--report", out, *against
    )
    page = Page(out)
    assert result.exit_code == 0
    assert not {"script", "img", "link"} & set(page.tags)
    assert not {"src", "href", "onerror"} & page.attributes
    assert (page.tags.count("svg"), page.tags.count("details")) == (3, 3)
    assert "mark" in page.tags
    for text in (f"kanpur {MARKUP}", "Devanagari (1)", "not in the first 10", "'<b>gone'", "மதுரை"):
        assert text in page.text
    assert ("plain match" in page.text) == bool(against)
