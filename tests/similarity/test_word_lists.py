import pytest

from anylipi.errors import InputError
from anylipi.similarity.word_lists import read_word_list


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("repeated.txt", "पानी\nरानी\nपानी\n"),
        ("counted.txt", "पानी\t2\nरानी 1\n"),
        ("counted.tsv", "पानी\t2\nरानी\n"),
        ("named.csv", "Count,Word,Note\n2,पानी,water\n,रानी,queen\n"),
        ("titled.csv", "Our words,\n\nword,count\nपानी,2\nरानी,1\n"),
        ("records.jsonl", '{"_id": "7", "text": "पानी"}\n' * 2 + '{"_id": "8", "text": "रानी"}\n'),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_each_form_of_list_gives_the_same_counts(tmp_path, name, content, encoding):
    (tmp_path / name).write_text(content, encoding)
    assert read_word_list(tmp_path / name) == {"पानी": 2, "रानी": 1}


@pytest.mark.parametrize(
    ("content", "message"),
    [("", "list.csv: the word list has no words"), ("word,count\nपानी,many\n", "list.csv:2: ")],
)
def test_a_bad_list_is_named(tmp_path, content, message):
    (tmp_path / "list.csv").write_text(content, "utf-8")
    with pytest.raises(InputError, match=message):
        read_word_list(tmp_path / "list.csv")


def test_a_count_may_be_grouped_by_commas(tmp_path):
    (tmp_path / "list.txt").write_text("पानी\t1,90,000\n", "utf-8")
    assert read_word_list(tmp_path / "list.txt") == {"पानी": 190_000}
