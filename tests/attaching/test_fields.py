"""An attached index is searched through its owner's fields, however those are analysed."""

import json

import pytest

from anylipi import Index, InputError
from tests.attaching.ordinary import TEXT, attached, hits, ordinary, write
from tests.ingest_pipeline.stored import ask

KEYWORD = {"type": "keyword"}
STORY = {
    "boys": "लड़कों ने मंदिर में पूजा की।",
    "boy": "एक लड़का, लक्ष्मी का बेटा",
    "apart": "पूजा के बाद सब मंदिर गए",
    "english": "The runners of Madurai's temples",
}
ANALYSIS = {
    "analyzer": {
        "spaces": {"tokenizer": "whitespace", "filter": ["lowercase"]},
        "typeahead": {"tokenizer": "standard", "filter": ["lowercase", "starts"]},
        "grams": {"tokenizer": "standard", "filter": ["threes"]},
        "pairs": {"tokenizer": "standard", "filter": ["lowercase", "shingle", "asciifolding"]},
    },
    "filter": {
        "starts": {"type": "edge_ngram", "min_gram": 2, "max_gram": 6},
        "threes": {"type": "ngram", "min_gram": 3, "max_gram": 3},
    },
}


def analysed(client, name, analyzer, analysis=ANALYSIS):
    return attached(
        client, name, STORY, {"text": TEXT | {"analyzer": analyzer}}, {"analysis": analysis}
    )


def searched(client, name, query):
    return ask(client, "POST", f"/{name}/_search", {"query": query})["hits"]["hits"]


def check_the_story(index):
    assert hits(index, "laxmi") == ["boy"] and hits(index, "मदुरै") == ["english"]
    assert hits(index, "mandir pooja", all_words=True) == ["apart", "boys"]
    assert hits(index, '"mandir mein pooja"') == ["boys"]
    assert hits(index, '"ladka lakshmi"') == ["boy"]
    assert hits(index, 'mandir -"sab mandir"') == ["boys"]
    assert hits(index, "lakshmi ka beta", strict=True) == ["boy"]
    assert hits(index, "laks", prefix=True) == ["boy"] and index.suggest("mand") == ["मंदिर"]
    assert hits(index, "kolkata") == []


@pytest.mark.parametrize("analyzer", ["hindi", "english", "typeahead", "pairs", "simple", "spaces"])
def test_analyzers(client, index_name, analyzer):
    check_the_story(analysed(client, index_name, analyzer))


def test_an_analyzer_that_keeps_punctuation_and_case(any_client, index_name):
    check_the_story(analysed(any_client, index_name, "whitespace", {}))


def test_a_word_is_found_both_bare_and_glued_in_one_document(client, index_name):
    index = attached(client, index_name, {"1": "Mahatma Gandhi, at Gandhi's ashram"})
    assert hits(index, '"महात्मा गांधी"') == ["1"]


def test_a_multi_field_of_whole_words_is_preferred_to_one_of_prefixes(client, index_name):
    text = TEXT | {"analyzer": "typeahead", "fields": {"whole": TEXT}}
    documents = {"ram": "राम", "ramayan": "रामायण"}
    index = attached(client, index_name, documents, {"text": text}, {"analysis": ANALYSIS})
    assert hits(index, "राम") == ["ram"]


def test_the_default_analyzer_of_an_index_is_asked_too(client, index_name):
    default = {"analysis": {"analyzer": {"default": {"type": "hindi"}}}}
    check_the_story(attached(client, index_name, STORY, settings=default))


def test_a_stop_word_is_not_needed_but_a_name_that_sounds_like_one_is(client, index_name):
    documents = {"law": "भारत का संविधान", "karan": "करण जौहर", "yash": "यश जौहर", "do": "करने के घर"}
    index = attached(client, index_name, documents, {"text": TEXT | {"analyzer": "hindi"}})
    for query in ("भारत का संविधान", '"bharat ka samvidhan"', "bharat ka samvidhan ghar"):
        assert hits(index, query, strict=True) == ["law"]
    (hit,) = searched(client, index_name, index.query('"bharat ka samvidhan"'))
    assert hit["_id"] == "law"
    assert hits(index, '"karan jauhar"') == hits(index, "karan jauhar", all_words=True) == ["karan"]
    assert index.search('"bharat ke samvidhan"').hits[0].highlights


def test_a_word_is_not_suggested_for_a_document_that_has_only_its_stem(client, index_name):
    documents = {"1": "कमल", "2": "कमला"}
    index = attached(client, index_name, documents, {"text": TEXT | {"analyzer": "hindi"}})
    assert sorted(index.suggest("kam")) == ["कमल", "कमला"]
    index.delete("2")
    assert index.suggest("kam") == ["कमल"]


def test_a_word_with_the_same_stem_is_a_hit_and_is_marked(client, index_name):
    index = analysed(client, index_name, "hindi")
    marked = {hit.id: hit.highlights["text"][0] for hit in index.search("ladka").hits}
    assert "<mark>लड़कों</mark>" in marked["boys"] and "<mark>लड़का</mark>" in marked["boy"]


@pytest.mark.parametrize("analyzer", ["standard", "hindi", "english", "spaces"])
def test_a_word_as_typed_is_found_the_moment_that_it_is_written(client, index_name, analyzer):
    index = analysed(client, index_name, analyzer)
    queries = ["Running", "गाड़ियों", "शि\u095cला", "750ml", '"Running गाड़ियों"', "Running Pune"]
    assert [hits(index, query) for query in queries] == [[]] * 6
    write(client, index_name, {"new": {"text": "Running गाड़ियों शि\u095cला 750ml Pune"}})
    assert [hits(index, query, strict=True) for query in queries] == [["new"]] * 6
    assert index.search("Pune").hits[0].highlights["text"][0].endswith("<mark>Pune</mark>")
    assert hits(index, "गाड़ियों -Running") == hits(index, '"Pune Running"') == []


def test_multi_fields_copy_to_arrays_and_objects(any_client, index_name):
    hidden = {"type": "keyword", "index": False, "copy_to": "all"}
    properties = {
        "name": KEYWORD | {"fields": {"words": TEXT}},
        "first": hidden,
        "all": TEXT,
        "tags": TEXT,
        "author": {"properties": {"town": TEXT}},
        "place": {"type": "alias", "path": "author.town"},
    }
    documents = {
        "1": {"name": "लक्ष्मी स्टोर", "first": "सीता", "tags": ["मंदिर", "पूजा"]},
        "2": {"author": [{"town": "मदुरै"}, {"town": "पटना"}], "tags": "मंदिर पूजा"},
        "3": {"author.town": "పూణే"},
    }
    index = attached(any_client, index_name, documents, properties)
    queries = ("laxmi", "sita", "patna", "pune", '"mandir pooja"')
    assert [hits(index, query) for query in queries] == [["1"], ["1"], ["2"], ["3"], ["2"]]
    assert index.search("sita").hits[0].highlights == {"first": ["<mark>सीता</mark>"]}
    assert hits(index, "laxmi sita", fields=["name.words"], all_words=True) == []
    assert hits(index, "sita", fields=["all"]) == ["1"]
    index.attach(["all", "name.words", "place"])
    assert [hits(index, query) for query in queries] == [["1"], ["1"], ["2"], ["3"], []]
    assert index.attach() == 0 and hits(index, "mandir") == []


def test_nested_fields_work_alone_and_inside_the_users_own_queries(any_client, index_name):
    reviews = {"type": "nested", "properties": {"text": TEXT, "stars": {"type": "long"}}}
    documents = {
        "1": {"reviews": [{"text": "लक्ष्मी जी", "stars": 5}, {"text": "मंदिर", "stars": 1}]},
        "2": {"reviews": [{"text": "லட்சுமி கோயில்", "stars": 1}], "title": "मंदिर"},
    }
    index = attached(any_client, index_name, documents, {"reviews": reviews, "title": TEXT})
    assert hits(index, "laxmi mandir", all_words=True) == ["1", "2"]
    assert hits(index, '"lakshmi ji"') == ["1"] and hits(index, "mandir -koyil") == ["1"]
    assert index.suggest("mand") == ["मंदिर"]
    query = index.query("laxmi")
    good = {"bool": {"must": query, "filter": {"term": {"reviews.stars": 5}}}}
    marks = {"highlight": {"fields": {"reviews.text": {}}}}
    (hit,) = searched(
        any_client, index_name, {"nested": {"path": "reviews", "query": good, "inner_hits": marks}}
    )
    (inner,) = hit["inner_hits"]["reviews"]["hits"]["hits"]
    assert inner["highlight"] == {"reviews.text": ["<em>लक्ष्मी</em> जी"]}
    doubled = searched(any_client, index_name, {"function_score": {"query": query, "weight": 2}})
    assert [x["_score"] / 2 for x in doubled] == pytest.approx(
        [x.score for x in index.search("laxmi").hits]
    )


def test_fields_without_positions(client, index_name, caplog):
    kinds = {"log": {"type": "match_only_text"}, "tag": TEXT | {"index_options": "docs"}}
    texts = {"row": "लक्ष्मी नारायण", "apart": "नारायण और लक्ष्मी"}
    documents = {f"{field}-{key}": {field: text} for field in kinds for key, text in texts.items()}
    index = attached(client, index_name, documents, kinds)
    assert len(hits(index, "laxmi narayan")) == 4 and "In 'tag'" in caplog.text
    assert hits(index, '"laxmi narayan"') == ["log-row", "tag-apart", "tag-row"]


def test_a_field_that_cannot_be_searched_by_word_is_named_with_the_reason(
    client, index_name, caplog
):
    reasons = {
        "sku": (KEYWORD, "only a whole value"),
        "stored": (TEXT | {"index": False}, "not indexed"),
        "whole": (TEXT | {"analyzer": "keyword"}, "one term of a whole value"),
        "pieces": (TEXT | {"analyzer": "grams"}, "pieces"),
        "secret": (TEXT, "_source leaves it out"),
        "price": ({"type": "long"}, "mapped as long"),
    }
    properties = {name: mapping for name, (mapping, _) in reasons.items()}
    properties["title"] = TEXT | {"analyzer": "grams", "fields": {"words": TEXT, "raw": KEYWORD}}
    trimmed = {"_source": {"excludes": ["sec*"]}}
    index = ordinary(
        client,
        index_name,
        {"1": {"title": "लक्ष्मी"}},
        properties,
        {"analysis": ANALYSIS},
        mappings=trimmed,
    )
    for name, (_, reason) in reasons.items():
        with pytest.raises(InputError, match=f"'{name}' cannot be searched by word: .*{reason}"):
            index.attach(["title", name])
    with pytest.raises(InputError, match="not indexed as text"):
        index.attach(["title.raw"])
    with pytest.raises(InputError, match=r"no field 'titel'; its text fields are .*title"):
        index.attach(["titel"])
    assert index.attach() == 1 and hits(index, "laxmi") == ["1"]
    assert all(f"'{name}'" in caplog.text for name in reasons.keys() - {"price"})
    with pytest.raises(
        InputError, match="'sku' is not a searched field, since it is mapped as keyword"
    ):
        index.search("laxmi", fields=["sku"])


def test_an_index_of_keywords_alone_is_refused(client, index_name):
    with pytest.raises(InputError, match=r"no field of .* can be searched by word.*'text'"):
        ordinary(client, index_name, STORY, {"text": KEYWORD}).attach()


def test_a_tenant_is_told_no_word_or_term_of_another(client, index_name):
    documents = {
        "a": {"tenant": "a", "text": "लड़का kumar"},
        "b": {"tenant": "b", "text": "लड़कों kumar.secret लक्ष्मी"},
    }
    properties = {"tenant": KEYWORD, "text": TEXT | {"analyzer": "hindi"}}
    attached(client, index_name, documents, properties, {"number_of_shards": 2})
    ask(
        client, "PUT", f"/{index_name}/_alias/{index_name}-a", {"filter": {"term": {"tenant": "a"}}}
    )
    tenant = Index(client, f"{index_name}-a")
    assert hits(tenant, "कुमार ladka") == ["a"] and tenant.suggest("lad") == ["लड़का"]
    named = json.dumps(tenant.query("कुमार ladka laxmi"), ensure_ascii=False)
    assert "kumar" in named and not any(word in named for word in ("secret", "लड़कों", "लकषम", "लक्ष्"))
    assert "लकषम" not in json.dumps(tenant.query("लक्ष्मी"), ensure_ascii=False)
    assert "secret" in json.dumps(Index(client, index_name).query("कुमार"))


def test_a_wide_index_and_a_long_query_stay_within_the_clause_limit(client, index_name):
    documents = {str(n): {f"field{n}": f"लक्ष्मी नारायण मंदिर {n}"} for n in range(60)}
    index = attached(client, index_name, documents)
    assert index.search("laxmi narayan ka mandir kahan par hai bhai sahab").total == 60
    assert hits(index, "laxmi 59", all_words=True) == ["59"]
