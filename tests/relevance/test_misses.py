"""A log's failed queries, and the synonyms that it suggests."""

import json

import pytest

from anylipi import Index
from anylipi.relevance import find_misses

HEADER = "session,timestamp,query,docid,position,clicked,search_options\n"


def log_of(*visits):
    """A visit has its seconds between searches. `a` has hits, `a!` a click, and `a?` no hit.

    `~a` is a search as you type.
    """
    rows = []
    for session, (seconds, *texts) in enumerate(visits):
        for step, text in enumerate(texts):
            start = f"{session},{1 + step * seconds},{text.strip('~!?')}"
            options = "prefix=true" * text.startswith("~")
            hits = [",,0"] if text.endswith("?") else [f"a,1,{int(text.endswith('!'))}", "b,2,0"]
            rows += [f"{start},{hit},{options}\n" for hit in hits]
    return HEADER + "".join(rows)


@pytest.fixture
def proposed(file, tmp_path):
    """`proposed(*visits)` returns the rules that they suggest."""

    def proposed(*visits):
        find_misses(file("log.csv", log_of(*visits)), synonyms=tmp_path / "out")
        return (tmp_path / "out").read_text().splitlines()[2:]

    return proposed


def test_the_commonest_misses_come_first(run, file):
    log = file("log.csv", log_of((5, "soccer?", "mango?", "Mango?", "mango?", "atta", "\x9b?")))
    assert run("misses", log, "--size", 2).stdout.splitlines() == [
        "searches  found    query",
        "       3  nothing  mango",
        "       1  nothing  soccer",
    ]
    assert "\x9b" not in run("misses", log).stdout + run("misses", log, "--json").stdout


def test_the_steps_of_typing_are_no_misses(file):
    visits = [(5, "~soc?", "~socce?", "~soccer?"), (0.5, "~mamg?", "~mango?"), (5, "iph?", "~iph")]
    missed = find_misses(
        file("log.csv", log_of(*visits, (5, "~soccer?", "~socc?"), (5, "soccer?")))
    )
    assert [(each.query, each.searches) for each in missed] == [("soccer", 3), ("mango", 1)]


def test_another_page_of_a_query_is_the_same_search(proposed):
    assert proposed(*[(5, "bapu", "bapu", "gandhi", "gandhi!")] * 2) == [
        "bapu => gandhi  # 2 visits"
    ]


def test_a_half_typed_word_is_finished_from_the_clicked_document(client, index_name, file):
    Index(client, index_name).add([{"id": "a", "text": "Jaipuri Razai"}])
    log = file("log.csv", log_of(*((5, "blanket?", f"~{x}!") for x in ("raz", "raza", "razai"))))
    find_misses(log, synonyms=(out := log.with_name("out")), client=client, index=index_name)
    assert out.read_text().splitlines()[2:] == ["blanket => razai  # 3 visits"]


def test_only_the_words_that_changed_are_proposed(proposed):
    visits = [(5, "bapu quotes?", "gandhi quotes!"), (5, '"Bapu"', "gandhi!")]
    visits += [(5, "red=>hot?", "लाल मिर्च!")] * 3
    assert proposed(*visits) == ["red\\=>hot => लाल मिर्च  # 3 visits", "bapu => gandhi  # 2 visits"]


@pytest.mark.parametrize(
    "visits",
    [
        pytest.param([(5, "a?", "b!", "a?", "b!")], id="one visit"),
        pytest.param([(5, "a?", "b")] * 3, id="no click"),
        pytest.param([(5, "a!", "b!")] * 3, id="both clicked"),
        pytest.param([(500, "a?", "b!")] * 3, id="much later"),
        pytest.param([(5, "a?"), (5, "b!")] * 3, id="other people"),
        pytest.param([(5, "atta", "atta 5kg!"), (5, "kanchi?", "kanchipuram!")] * 3, id="longer"),
        pytest.param([(5, "milk", "bread!")] * 3 + [(5, "milk!")] * 4, id="mostly a success"),
        pytest.param([(5, "a?", "b!")] * 2 + [(5, "a?")] * 40, id="rare"),
    ],
)
def test_what_suggests_no_synonym(proposed, visits):
    assert proposed(*visits) == []


def test_storing_the_proposals_mends_the_misses_and_loses_no_pair(run, client, index_name, file):
    index = Index(client, index_name)
    index.add({"text": text} for text in ("ফুটবল", "कमल", "भोपाल"))
    index.known_pairs.store(always=[("lotus", "कमल")])
    log = file("log.csv", log_of(*[(5, "soccer?", "football!")] * 2, (5, "bhopsl", "lotus?")))
    out = log.with_name("proposed.txt")

    def misses():
        result = run("misses", log, "--index", index_name, "--synonyms", out, "--json")
        return [(x["query"], x["approximate"]) for x in json.loads(result.stdout)["misses"]]

    assert misses() == [("soccer", False), ("bhopsl", True)]
    assert run("known-pairs", "store", out, "--index", index_name).exit_code == 0
    assert misses() == [("bhopsl", True)]
    assert out.read_text().count("soccer => football") == 1
