"""Builds an index template with a multi-field for each key, and the matching search template."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from anylipi.errors import InputError
from anylipi.mappings.fields import check_fields
from anylipi.mappings.in_cluster.analysis import (
    FORMAT,
    KEYS,
    WORD,
    DerivedAnalyzer,
    analysis,
    analyzer_name,
    meta,
)
from anylipi.mappings.in_cluster.filters import NOT_EMPTY, Filter, replace

# The multi-field with the prefixes of the coarse key. It lets a name match its inflected forms.
STARTS = "starts"
# Shorter prefixes would match a large share of all words.
_STARTS: Filter = {"type": "edge_ngram", "min_gram": 3, "max_gram": 12}
_MULTI_FIELDS = (*KEYS, STARTS)


class _Match(NamedTuple):
    """One way to match a query's words. The scores of all the ways add up."""

    multi_field: str
    analyzer: str
    boost: float
    fuzzy: bool = False


# The strict keys rank the closest spelling first, and the looser keys add recall.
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
# Fuzzy expansions for each word. More add recall, but use up the clause limit.
_EXPANSIONS = 10
_MOST_FUZZY_WORDS = 8
# A cluster rejects a query with more clauses, so only the first words of a long query are searched.
_MOST_CLAUSES = 1024
# Character filters process all of their input, so a query is first truncated to this many
# characters for each word that is kept.
_CHARACTERS_TO_A_WORD = 30
# With more fields, a query would be cut to fewer than four words.
MOST_FIELDS = 20
# Keeps numbers out of fuzzy and prefix matching: 1984 is not a typo of 1985, nor is 198 its stem.
_NO_NUMBERS = [replace("^[0-9].*"), NOT_EMPTY]


def index_template(fields: Iterable[str], patterns: Sequence[str]) -> dict[str, Any]:
    """Return the body for `PUT /_index_template/NAME`.

    `fields` are the text fields to search, from 1 to 20. `patterns` are the indices that the
    template applies to, such as `["news-*"]`.
    """
    names = _checked(fields)
    starts = DerivedAnalyzer("coarse", [], [*_NO_NUMBERS, _STARTS])
    settings = analysis({STARTS: starts, **_for_queries(len(names))})
    # Without this, a Java runtime with no Thai locale, such as the local engine's, cannot create
    # any index.
    settings["analyzer"]["thai"] = {"type": "standard"}
    multi_fields = {name: _text(name) for name in _MULTI_FIELDS}
    multi_fields[STARTS]["search_analyzer"] = analyzer_name("coarse")
    properties = {name: {**_text(WORD), "fields": multi_fields} for name in names}
    return {
        "index_patterns": [patterns] if isinstance(patterns, str) else list(patterns),
        "version": FORMAT,
        "template": {
            "mappings": {"_meta": meta(), "properties": properties},
            "settings": {"analysis": settings},
        },
    }


def search_template(fields: Iterable[str]) -> dict[str, Any]:
    """Return the body for `PUT /_scripts/NAME`. Its parameters are `q`, `size` and `from`.

    `fields` must be those given to `index_template`. Each parameter is inside a JSON string, where
    the cluster escapes it, so none can inject query DSL.
    """
    names = _checked(fields)
    highlighted = {
        name: {
            "matched_fields": [name, *(f"{name}.{each}" for each in _MULTI_FIELDS)],
            # Otherwise the highlighter repeats the fuzzy expansion of all fields for each field.
            "highlight_query": _query([name]),
        }
        for name in names
    }
    source = {
        "size": "{{size}}{{^size}}10{{/size}}",
        "from": "{{from}}{{^from}}0{{/from}}",
        "query": _query(names),
        "highlight": {
            # Only `fvh` supports `matched_fields` on every supported server.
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
    """Return a query analyzer for each match. Exact and fuzzy each get half of the clause limit."""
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
    # Set `minimum_should_match`, so that adding a filter does not make the clauses optional.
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
    names = sorted({fields} if isinstance(fields, str) else set(fields))
    for name in names:
        # `^` marks a boost in a query, and braces are Mustache syntax.
        if any(sign in name for sign in "^{}"):
            raise InputError(f"the field {name!r} cannot be searched, as its name has ^, {{ or }}")
    if inner := sorted(set(names) - set(check_fields(names) or ())):
        raise InputError(f"the field {inner[0]!r} is inside another; name only fields of text")
    if not 1 <= len(names) <= MOST_FIELDS:
        raise InputError(f"the templates take 1 to {MOST_FIELDS} fields, not {len(names)}")
    return names
