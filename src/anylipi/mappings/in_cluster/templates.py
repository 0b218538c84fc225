"""An index template with a multi-field for each key, and the stored search that goes with it."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from anylipi.errors import InputError
from anylipi.mappings.fields import check_fields
from anylipi.mappings.in_cluster.analysis import (
    KEYS,
    WORD,
    DerivedAnalyzer,
    analysis,
    analyzer_name,
    meta,
)
from anylipi.mappings.in_cluster.filters import NOT_EMPTY, Filter, replace
from anylipi.mappings.metadata import FORMAT

# The multi-field that holds each start of the coarse key, by which a name finds its inflections.
STARTS = "starts"
# Shorter starts would match a large share of all words.
_STARTS: Filter = {"type": "edge_ngram", "min_gram": 3, "max_gram": 12}
_MULTI_FIELDS = (*KEYS, STARTS)


class _Match(NamedTuple):
    """One way to match a query's words. The scores of all the ways add up."""

    multi_field: str
    analyzer: str
    boost: float
    fuzzy: bool = False


# The exact keys put the closest spelling first; the looser ones find what those miss.
_MATCHES = {
    WORD: _Match("", WORD, 1),
    "iso": _Match("iso", "iso", 0.25),
    "fine": _Match("fine", "fine", 0.75),
    "soundex": _Match("soundex", "soundex", 0.25),
    "coarse": _Match("coarse", "coarse", 0.25),
    STARTS: _Match(STARTS, "coarse", 0.5),
    "fuzzy": _Match("fine", "fine", 1, fuzzy=True),
}
# What a match in a second field adds, as a share of its score.
_TIE_BREAKER = 0.3
# The nearest keys that are searched for each word. More find more, and use up the clauses.
_EXPANSIONS = 10
_MOST_FUZZY_WORDS = 8
# A cluster refuses a query of more clauses, so a long query is searched by its first words.
_MOST_CLAUSES = 1024
# Character filters read all of their input, so a query is first cut to this for each word kept.
_CHARACTERS_TO_A_WORD = 30
# With more fields, a query would be cut to fewer than four words.
MOST_FIELDS = 20
# 1984 is no misspelling of 1985, and 198 no stem of it.
_NO_NUMBERS = [replace("^[0-9].*"), NOT_EMPTY]


def index_template(fields: Iterable[str], patterns: Sequence[str]) -> dict[str, Any]:
    """Return the body for `PUT /_index_template/NAME`, for the indices that match the patterns."""
    names = _checked(fields)
    starts = DerivedAnalyzer("coarse", [], [*_NO_NUMBERS, _STARTS])
    settings = analysis({STARTS: starts, **_for_queries(len(names))})
    # A Java with no Thai locale, as the local engine's is, otherwise fails to create any index.
    settings["analyzer"]["thai"] = {"type": "standard"}
    multi_fields = {name: _text(name) for name in _MULTI_FIELDS}
    multi_fields[STARTS]["search_analyzer"] = analyzer_name("coarse")
    properties = {name: {**_text(WORD), "fields": multi_fields} for name in names}
    return {
        "index_patterns": list(patterns),
        "version": FORMAT,
        "template": {
            "mappings": {"_meta": meta(), "properties": properties},
            "settings": {"analysis": settings},
        },
    }


def search_template(fields: Iterable[str]) -> dict[str, Any]:
    """Return the body for `PUT /_scripts/NAME`. Its parameters are `q`, `size` and `from`.

    Each stands inside a JSON string, where the cluster escapes it, so none can add to the query.
    """
    names = _checked(fields)
    highlighted = {
        name: {
            "matched_fields": [name, *(f"{name}.{each}" for each in _MULTI_FIELDS)],
            # Or the highlighter would expand every field's fuzzy words again for each field.
            "highlight_query": _query([name]),
        }
        for name in names
    }
    source = {
        "size": "{{size}}{{^size}}10{{/size}}",
        "from": "{{from}}{{^from}}0{{/from}}",
        "query": _query(names),
        "highlight": {
            # On every supported server, only this one marks a field by its multi-fields' matches.
            "type": "fvh",
            "encoder": "html",
            "pre_tags": ["<mark>"],
            "post_tags": ["</mark>"],
            "fields": highlighted,
        },
    }
    return {"script": {"lang": "mustache", "source": source}}


def _text(analyzer: str) -> dict[str, Any]:
    return {
        "type": "text",
        "analyzer": analyzer_name(analyzer),
        "term_vector": "with_positions_offsets",
    }


def _for_queries(field_count: int) -> dict[str, DerivedAnalyzer]:
    """Return an analyzer for each match. The exact and the fuzzy get half of the clauses each."""
    clauses = _MOST_CLAUSES // 2 // field_count
    exact_words = clauses // sum(not match.fuzzy for match in _MATCHES.values())
    fuzzy_words = min(clauses // _EXPANSIONS, _MOST_FUZZY_WORDS)
    analyzers = {}
    for name, match in _MATCHES.items():
        words = fuzzy_words if match.fuzzy else exact_words
        cut = replace(rf"(?s)\A(.{{{words * _CHARACTERS_TO_A_WORD}}}).++", "$1")
        limit = {"type": "limit", "max_token_count": words}
        after = [*_NO_NUMBERS, limit] if match.fuzzy else [limit]
        analyzers[f"query_{name}"] = DerivedAnalyzer(match.analyzer, [cut], after)
    return analyzers


def _query(fields: Sequence[str]) -> dict[str, Any]:
    clauses = [_clause(name, match, fields) for name, match in _MATCHES.items()]
    # Stated, so that a filter can be added beside the clauses without making them optional.
    return {"bool": {"should": clauses, "minimum_should_match": 1}}


def _clause(name: str, match: _Match, fields: Sequence[str]) -> dict[str, Any]:
    options = {
        "query": "{{q}}",
        "fields": [f"{field}.{match.multi_field}".removesuffix(".") for field in fields],
        "analyzer": analyzer_name(f"query_{name}"),
        "boost": match.boost,
        "tie_breaker": _TIE_BREAKER,
    }
    if match.fuzzy:
        options |= {"fuzziness": "AUTO", "max_expansions": _EXPANSIONS}
    return {"multi_match": options}


def _checked(fields: Iterable[str]) -> list[str]:
    names = sorted(set(fields))
    for name in names:
        # The first is a boost in a query, and the others are the search template's own syntax.
        if any(sign in name for sign in "^{}"):
            raise InputError(f"the field {name!r} cannot be searched, as its name has ^, {{ or }}")
    if inner := sorted(set(names) - set(check_fields(names) or ())):
        raise InputError(f"the field {inner[0]!r} is inside another; name only fields of text")
    if not 1 <= len(names) <= MOST_FIELDS:
        raise InputError(f"the templates take 1 to {MOST_FIELDS} fields, not {len(names)}")
    return names
