import pytest

from anylipi.errors import InputError
from anylipi.files import read_records, read_rows
from tests.files.reading import CITIES, documents, outcomes

EXPECT = ["id", "_id", "text", "year"]
BODY = '007,"मुंबई, महाराष्ट्र",1995\n010,மதுரை,unknown\n'
CLEAN = "id,text,year\n" + BODY
TABS = "id\ttext\tyear\n007\tमुंबई, महाराष्ट्र\t1995\n010\tமதுரை\tunknown\n"

AS_SAVED = {
    "clean.csv": CLEAN,
    "clean.tsv": TABS,
    "tabs.csv": TABS,
    "semicolons.csv": TABS.replace("\t", ";"),
    "pipes.csv": TABS.replace("\t", "|"),
    "declared.csv": "sep=~\n" + TABS.replace("\t", "~"),
    "unicode-text.txt": TABS.replace("\n", "\r\n").encode("utf-16"),
    "commas.txt": CLEAN,
    "served-as.xlsx": CLEAN,
    "title.csv": "Cities of India\n\n" + CLEAN,
    "padded-title.csv": "Cities,,\nTitle,Our cities,\n,,\n" + CLEAN,
    "empty-rows.csv": "\nid,text,year\n,,\n\n" + BODY + " , ,\n",
    "header-case.csv": " ID , Text ,YEAR\n" + BODY,
    "margins.tsv": TABS.replace("\n", "\t\t\n"),
    "spaces.csv": 'id, text, year\n007, "मुंबई, महाराष्ट्र" , 1995\n010, மதுரை, unknown',
    "joined.csv": CLEAN.replace("010", "\ufeffid,text,year\n010"),
    "fenced.csv": f"```csv\n{CLEAN}```\n",
    "all-quoted.tsv": '"' + TABS.strip().replace("\t", '"\t"').replace("\n", '"\n"') + '"',
}


@pytest.mark.parametrize("name", AS_SAVED)
def test_same_result_as_a_clean_file(save, name):
    assert documents(save(name, AS_SAVED[name]), expect=EXPECT) == CITIES


@pytest.mark.parametrize("text", [CLEAN, TABS])
def test_standard_input(pipe, text):
    assert documents(pipe(text)) == CITIES


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("ID,Doc Id", ["id", "docid"]),
        ("_ID,DOC_ID", ["_id", "docid"]),
        ("id,_id", ["id", "_id"]),
        ("ID,id", ["ID", "id"]),
        (",City", ["City", "column_1"]),
    ],
)
def test_headers_take_expected_names(save, header, names):
    [document] = documents(save("a.csv", f"{header}\n1,2"), expect=["id", "_id", "docid"])
    assert list(document) == names


@pytest.mark.parametrize("title", ["", "शहरों की सूची\n", "Cities, 2024\n", "Title,Cities,\n"])
def test_a_header_of_unknown_names(save, title):
    path = save("a.csv", title + "शहर,राज्य,भाषा\nपुणे,महाराष्ट्र,mr\nबाली,इंडोनेशिया,id\n")
    assert [document["शहर"] for document in documents(path)] == ["पुणे", "बाली"]


@pytest.mark.parametrize("text", ["1\tपुणे\n2\tनागपूर", "doc1\tपुणे\ndoc2\tनागपूर"])
def test_a_missing_header_does_not_swallow_the_first_row(save, text):
    with pytest.raises(InputError, match=r"a\.tsv:1: .* add a header"):
        documents(save("a.tsv", text))


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("text,text,text", ["text", "text_2", "text_3"]),
        ("नाम,नाम,नाम 2", ["नाम", "नाम_3", "नाम 2"]),
        ("S.No.,S.No.,S_No_2", ["S.No.", "S_No_3", "S_No_2"]),
        ("Name,Name,Name", ["name", "name_2", "Name_3"]),
    ],
)
def test_columns_of_one_name_are_numbered(save, caplog, header, names):
    [document] = documents(save("a.csv", f"{header}\nपुणे,Pune,Poona"), expect=["name", "name_2"])
    assert document == dict(zip(names, ["पुणे", "Pune", "Poona"], strict=True))
    assert "a.csv:1: columns share a name" in caplog.text
    assert f"in column 2 is read as {names[1]!r}" in caplog.text


def test_punctuation_in_a_single_column_is_not_a_delimiter(save):
    path = save("a.csv", "text\nराम आया| सीता आई|\nएक; दो\n")
    assert documents(path) == [{"text": "राम आया| सीता आई|"}, {"text": "एक; दो"}]


def test_quoted_line_breaks_keep_the_numbering(save):
    path = save("a.csv", 'id,text\r\n1,"एक\r\n\r\n""दो"""\r\n2\r\n')
    assert outcomes(path) == [(2, {"id": "1", "text": 'एक\n\n"दो"'}), (5, {"id": "2", "text": ""})]


def test_a_stray_quote_rejects_one_row(save):
    path = save("a.csv", 'id,text\n1,"पुणे\n2,नागपूर\n3,"मुंबई"\n4,"ठाणे')
    unclosed = 'a cell opens with a quote (") that is never closed'
    assert outcomes(path) == [
        (2, unclosed),
        (3, {"id": "2", "text": "नागपूर"}),
        (4, {"id": "3", "text": "मुंबई"}),
        (5, unclosed),
    ]


def test_quotes_in_plain_tsv_are_text(save):
    texts = ['"taj mahal"', '"गोदान" उपन्यास', '"चलो', 'कहा"']
    path = save("a.tsv", "id\ttext\n" + "".join(f"1\t{text}\n" for text in texts))
    assert [document["text"] for document in documents(path)] == texts


def test_quotes_that_excel_adds_to_tsv_are_removed(save):
    path = save("a.tsv", 'id\ttext\n1\t"एक, दो"\n2\t"एक\nदो"\n3\t"""एक"""\n')
    assert [document["text"] for document in documents(path)] == ["एक, दो", "एक\nदो", '"एक"']


def test_a_row_with_too_many_cells_keeps_them_all(save):
    bad, good = read_records(save("a.csv", "id,text\n1,पुणे, महाराष्ट्र\n2,गोवा\n"))
    assert "3 cells but the header has 2" in bad.reason
    assert bad.raw == {"id": "1", "text": "पुणे", "column_3": "महाराष्ट्र"}
    assert good.data == {"id": "2", "text": "गोवा"}


def test_rows_assume_no_header(save):
    rows = read_rows(save("a.csv", "sep=;\n1;पुणे\n;\n2;\n"))
    assert [(place.line, cells) for place, cells in rows] == [(2, ["1", "पुणे"]), (4, ["2", ""])]


def test_json_as_rows(save):
    rows = read_rows(save("a.jsonl", '{"word": "पुणे", "count": 3}\n{"count": 1, "word": "गोवा"}'))
    assert [cells for _, cells in rows] == [["word", "count"], ["पुणे", "3"], ["गोवा", "1"]]


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("id,मत,मत.1,मत.2", ["id", "मत", "मत_1", "मत_2"]),
        ("id,No.,No..1,No_1", ["id", "No.", "No_1_", "No_1"]),
        ("id,.5,Rs.,Rs", ["id", "5", "Rs_", "Rs"]),
        ("id,by.name,by.born,S.No.", ["id", "by.name", "by.born", "S.No."]),
    ],
)
def test_dots_that_a_cluster_would_refuse_become_underscores(save, caplog, header, names):
    assert documents(save("a.csv", f"{header}\n1,2,3,4\n")) == [
        dict(zip(names, "1234", strict=True))
    ]
    assert ("takes a dot for a path" in caplog.text) == (names != header.split(","))


def test_json_keys_clash_only_beside_a_plain_value(save, caplog):
    lines = '{"मत": 1, "मत.1": 2}\n' * 2 + '{"by": {"a": 1}, "by.b": 2, "S.No.": 3}\n'
    assert documents(save("a.jsonl", lines)) == [
        *[{"मत": 1, "मत_1": 2}] * 2,
        {"by": {"a": 1}, "by.b": 2, "S.No.": 3},
    ]
    assert caplog.text.count("takes a dot for a path") == 1


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("words.txt", "\ufeff|water|पानी\n|fire|आग\n|tree|पेड़\n"),
        ("votes.csv", "रामपुर,954\nश्यामपुर,593\n"),
        ("towns.tsv", "Gaya\tBihar\nPuri\tOdisha\nPatna\tBihar\n"),
    ],
)
def test_a_first_row_that_is_like_the_others_is_not_lost_as_a_header(save, name, text):
    with pytest.raises(InputError, match=rf"{name}:1: .* add a header row"):
        documents(save(name, text))


def test_naming_a_column_settles_that_its_row_is_the_header(save):
    file = save("a.csv", "gaon,गाँव\nrampur,रामपुर\n")
    assert documents(file, expect=["gaon"]) == [{"gaon": "rampur", "गाँव": "रामपुर"}]


@pytest.mark.parametrize(
    ("text", "is_doubtful"),
    [
        ("गाँव,मत\nरामपुर,954\n", False),
        ("State,2019,2020\nGoa,12,14\n", False),
        ("English,हिन्दी\nWater,पानी\n", False),
        ("village,district\nRampur,Gaya\n", False),
        ("गाँव,ज़िला\nरामपुर,गया\n", True),
    ],
)
def test_a_header_that_nothing_tells_from_data_is_named(save, caplog, text, is_doubtful):
    assert len(documents(save("a.csv", text))) == 1
    assert ("is read as the header" in caplog.text) == is_doubtful
