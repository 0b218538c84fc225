"""`anylipi index --passages`."""

import json
import shutil
from pathlib import Path

import pytest

from tests.files.printing import EXPORTS

SENTENCE = "गाँव के लोग सुबह नदी किनारे खेतों में काम करते हैं। "


@pytest.fixture
def index(run, index_name):
    """`index(name=text)` writes text files into a folder, and indexes the folder."""
    Path("tales").mkdir()

    def index(*options, **texts):
        for name, text in texts.items():
            Path("tales", f"{name}.txt").write_text(text, encoding="utf-8")
        return run("index", "tales", "--index", index_name, *options)

    return index


@pytest.fixture
def stored(client, index_name):
    def stored():
        hits = client.search(index=index_name, size=999, _source_excludes="anylipi")["hits"]["hits"]
        return {hit["_id"]: hit["_source"] for hit in hits}

    return stored


def test_a_passage_says_where_it_is_from(run, index, index_name, stored):
    shutil.copy(Path(__file__).parents[2] / "examples/documents/ration-card.pdf", "tales")
    outcome = index("--passages", old_tale=SENTENCE * 30)
    assert outcome.stderr == f"Indexed 4 passages of 2 documents into {index_name}.\n"
    passages = stored()
    assert passages["tales/old_tale.txt#1"] == {
        "id": "tales/old_tale.txt#1",
        "document": "tales/old_tale.txt",
        "text": (SENTENCE * 15).strip(),
        "title": "old tale",
    }
    assert [passages[f"tales/ration-card.pdf#{n}"]["page"] for n in (1, 2)] == [1, 2]
    assert run("search", "txt pdf", "--index", index_name).stdout == ""


@pytest.mark.parametrize(
    ("text", "options", "ids"),
    [
        ("नया पाठ", ["--passages"], ["tales/a.txt#1"]),
        ("", ["--passages"], []),
        ("नया पाठ", [], ["tales/a.txt"]),
    ],
    ids=["shorter", "empty", "whole"],
)
def test_a_changed_file_leaves_no_old_passage(index, stored, text, options, ids):
    index("--passages", a=SENTENCE * 400, b="दूसरी कहानी")
    assert len(stored()) > 20
    Path("tales/b.txt").unlink()
    assert index(*options, a=text).exit_code == 0
    assert sorted(stored()) == [*ids, "tales/b.txt#1"]


def test_passages_replace_the_whole_file(index, stored):
    index(a="पाठ")
    index("--passages")
    assert list(stored()) == ["tales/a.txt#1"]


def test_a_file_that_is_rejected_is_named_and_keeps_its_passages(index, index_name, stored):
    shutil.copy(EXPORTS / "Tamil.pdf", "tales/b.pdf")
    index("--passages")
    shutil.copy(EXPORTS / "locked.pdf", "tales/b.pdf")
    outcome = index("--passages", a="पाठ")
    assert outcome.exit_code == 1
    assert "tales/b.pdf:1: the file is protected by a password" in outcome.stderr
    assert "Rejected 1 document. Fix and index the files that are named in" in outcome.stderr
    assert sorted(stored()) == ["tales/a.txt#1", "tales/b.pdf#1"]


def test_rows_are_cut_too_and_keep_their_fields(run, index_name, stored):
    row = {"key": 7, "text": f"<p>{SENTENCE * 30}</p>", "year": 1936}
    run("index", "-", "--index", index_name, "--id-field=key", "--passages", input=json.dumps(row))
    assert stored() == {
        f"7#{n}": {"key": f"7#{n}", "document": "7", "text": (SENTENCE * 15).strip(), "year": 1936}
        for n in (1, 2)
    }


def test_a_documents_id_deletes_its_passages(run, index, index_name, stored):
    index("--passages", a=SENTENCE * 100, b="पाठ")
    assert run("delete", "tales/a.txt", "--index", index_name).exit_code == 0
    assert list(stored()) == ["tales/b.txt#1"]
