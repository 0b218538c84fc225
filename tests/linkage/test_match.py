"""`Index.match`."""

from itertools import count, islice

import pytest

from anylipi import Index, InputError, Processor
from tests.ingest_pipeline.stored import ask

COLUMNS = ("name", "father", "village")


def match(index, *cells, top=3, **options):
    """Return the confidence of each id for one row."""
    row = dict(zip(COLUMNS, cells, strict=False))
    (links,) = index.match([row], list(row), top=top, **options)
    return {each.id: each.confidence for each in links}


def sure(found):
    return [id for id, confidence in found.items() if confidence >= 0.5]


@pytest.mark.parametrize(
    ("name", "id"),
    [
        ("Smt. Geeta Devi", "v3"),
        ("Vajpayee Anil", "v4"),
        ("ABINAYA, B.", "v6"),
        ("K. Abinaya Balan", "v6"),
        ("Anil Vajpsyee", "v4"),
        ("Mohammad Rafiqul Islam", "v7"),
        ("Abdus Sattar Khan", "v8"),
        ("Raj Narain Mishra", "v9"),
        ("ಗೀತಾ ದೇವಿ", "v3"),
    ],
)
def test_a_name_finds_its_record_in_any_script(voters, name, id):
    assert sure(match(voters, name)) == [id]


def test_namesakes_share_their_confidence_until_other_columns_settle_it(voters):
    alone = match(voters, "Ramesh Kumar")
    assert alone.keys() == {"v0", "v1", "v2"} and not sure(alone) and sum(alone.values()) <= 1
    settled = match(voters, "Ramesh Kumar", "Dinesh Singh", "Rampur")
    assert next(iter(settled)) == "v2" and settled["v2"] > 0.9
    assert not sure(match(voters, "Ramesh Kumar", "Jagdish Yadav", "Rampur"))


def test_a_name_is_compared_with_the_name_and_not_with_the_fathers(voters):
    assert sure(match(voters, "Gopal Vajpayee")) == ["v5"]
    assert match(voters, "Mahesh Chandra") == {}


def test_a_sibling_is_no_match_however_much_else_agrees(voters):
    assert not sure(match(voters, "Sunil Vajpayee", "Gopal Vajpayee", "Sitapur"))
    assert not sure(match(voters, "Sita Devi", "Suresh Prasad", "Rampur"))


def test_a_partial_fathers_name_still_tells_namesakes_apart(voters):
    assert match(voters, "Ramesh Kumar", "S/o Dinesh", "Rampur")["v2"] > 0.6


def test_an_empty_column_is_no_evidence(voters):
    assert match(voters, "Geeta Devi", "", None) == match(voters, "Geeta Devi")
    assert sure(match(voters, "Rajnarayan Mishra", "Hari Mishra", "Rampur")) == ["v9"]


@pytest.mark.parametrize("name", ["", None, float("nan"), " - ", "B.", "Xqzv Plokk"])
def test_a_row_with_no_name_or_no_match_has_no_links(voters, name):
    assert match(voters, name, "Suresh Prasad", "Rampur") == {}


def test_a_filtered_record_is_hidden_and_takes_no_confidence(voters):
    found = match(voters, "Ramesh Kumar", "", "Rampur", filters={"term": {"ward": 1}})
    assert found.keys() == {"v0", "v1"} and sure(found) == ["v0"]


def test_columns_are_joined_and_may_be_nested(voters):
    row = {"first": "Anil", "family": {"last": "Vajpayee"}}
    ((link,),) = voters.match([row], {"first": "name", "family.last": "Name"})
    assert link.id == "v4" and link.confidence > 0.9
    assert link.source["father"] == "गोपाल वाजपेयी" and "anylipi" not in link.source


def test_rows_stream_in_their_order(voters):
    rows = ({"name": ["Geeta Devi", "", "Anil Vajpayee"][n % 3]} for n in count())
    found = [[each.id for each in links] for links in islice(voters.match(rows, "name"), 900)]
    assert found == [["v3"], [], ["v4"]] * 300


@pytest.mark.parametrize(
    ("rows", "on", "top", "message"),
    [
        ([{"name": "a"}], "nmae=name", 1, "no searched field 'nmae=name'"),
        ([{"ward": "a"}], "ward", 1, "no searched field 'ward'; it has 'father', 'name'"),
        ([{"naam": "a"}], "name", 1, "there is no column 'name'; there are 'naam'"),
        ([{"name": "a"}], [], 1, "name a column"),
        ([{"name": "a"}], "name", 0, "from 1 to 100 matches"),
        ({"name": "a"}, "name", 1, "give a list"),
        (["a"], "name", 1, "row 1: a row is a dictionary"),
    ],
)
def test_bad_arguments_raise_before_iteration(voters, rows, on, top, message):
    with pytest.raises(InputError, match=message):
        voters.match(rows, on, top=top)


def test_a_list_finds_its_own_duplicates_on_every_server(any_client, index_name):
    names = ["Kavita Deshpande", "कविता देशपांडे", "Anil Deshpande", "K. R. Joshi", "Meena Rao"]
    rows = [{"id": str(number), "name": name} for number, name in enumerate(names)]
    index = Index(any_client, index_name)
    index.add(rows)
    found = [
        [each.id for each in links if each.confidence > 0.5]
        for links in index.match(rows, "name", top=2)
    ]
    assert found == [["0", "1"], ["1", "0"], ["2"], ["3"], ["4"]]


def test_records_outside_the_vocabulary_and_with_several_names_are_found(client, index_name):
    index = Index(client, index_name)
    index.add([{"id": "listed", "name": ["Pappu Bhatia", "राजेश रंजन"]}])
    record = Processor()({"name": "कविता देशपांडे"})
    ask(client, "PUT", f"/{index_name}/_doc/unlisted", record, refresh=True)
    assert sure(match(index, "Kavita Deshpande")) == ["unlisted"]
    assert sure(match(index, "Rajesh Ranjan")) == ["listed"]


def test_a_known_pair_agrees(run, client, index_name, tmp_path):
    index = Index(client, index_name)
    index.add([{"id": "1", "name": "कविता देशपांडे", "father": "अनिल", "village": "वाराणसी"}])
    row = ("Kavita Deshpande", "Anil", "Kashi")
    assert not sure(match(index, *row))
    (tmp_path / "pairs.csv").write_text("a,b,match\nkashi,varanasi,always\n")
    assert run("known-pairs", "store", tmp_path / "pairs.csv", "--index", index_name).exit_code == 0
    assert sure(match(index, *row)) == ["1"]


def test_long_cells_stay_within_the_clause_limit(voters):
    text = " ".join(["Ramesh R K Kumar Suresh Prasad Gopal Vajpayee Rampur"] * 600)
    assert not sure(match(voters, text, text, text))


def test_many_duplicates_of_one_person_do_not_lower_each_other(client, index_name):
    copies = ["Geeta Kataria", "Geeta Kataria", "गीता कटारिया", "Gita Kataria", "Geetha Katariya"]
    names = [*copies, "Anil Deshpande", "Meena Rao", "Sita Kataria", "Joseph Mathew"]
    rows = [{"id": str(n), "name": name, "father": "Mohan Lal"} for n, name in enumerate(names)]
    index = Index(client, index_name)
    index.add(rows)
    found = index.match(rows, ["name", "father"], top=10)
    likely = [{each.id for each in links if each.confidence > 0.5} for links in found]
    assert likely == [set("01234")] * 5 + [{id} for id in "5678"]
