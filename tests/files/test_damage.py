import json

import pytest

from anylipi.errors import InputError
from anylipi.files import read_lines
from tests.files.reading import documents, outcomes

NAMES = ["महात्मा गांधी", "মুম্বই", "மதுரை", "ലക്ഷ്മി", "لاہور", "ᱠᱚᱞᱠᱟᱛᱟ", "ꯃꯅꯤꯄꯨꯔ"]


@pytest.mark.parametrize("codec", ["cp1252", "latin-1", "mac-roman", "cp437"])
@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("escaped", [True, False])
def test_mojibake(save, name, codec, escaped):
    damaged = {"about": {"names": [name.encode().decode(codec, "replace")]}}
    [(_, reason)] = outcomes(save("a.jsonl", json.dumps(damaged, ensure_ascii=escaped)))
    assert "'about.names' is mojibake" in reason


def test_doubly_encoded_mojibake(save):
    once = "मदुरै".encode().decode("latin-1")
    with pytest.raises(InputError, match=r"a\.txt:2: the line is mojibake .* twice"):
        list(read_lines(save("a.txt", "chai\n" + once.encode().decode("latin-1"))))


@pytest.mark.parametrize("text", [*NAMES, "(मुंबई शहर) 2024", "राम का घर।"])
def test_text_saved_in_a_code_page_that_lacks_it(save, text):
    path = save("a.csv", f"id,text\n1,{text}\n2,chai".encode("cp1252", "replace"))
    (line, reason), good = outcomes(path)
    assert (line, good) == (2, (3, {"id": "2", "text": "chai"}))
    assert "'text' was turned into question marks" in reason


@pytest.mark.parametrize(
    "text",
    [
        "what????",
        "kya ???? sach mein ?????",
        "क्या??? ???",
        "???",
        "voilà, déjà vu à São Tomé; Øresund ±3°",
        "one lost letter: मुं\ufffdई",
    ],
)
def test_undamaged_text_is_not_flagged(save, text):
    assert documents(save("a.jsonl", json.dumps({"text": text}))) == [{"text": text}]


def test_a_damaged_header(save):
    with pytest.raises(InputError, match=r"a\.csv:1: the header .*question marks"):
        documents(save("a.csv", "id,??? ?????\n1,chai"))
