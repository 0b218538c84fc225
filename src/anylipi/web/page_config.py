"""Samples an index to configure the page: its layout, sort menu and example queries."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, zip_longest
from typing import Any

from anylipi.analyzer import LATIN, Token, tokenize, visible_text
from anylipi.analyzer.scripts import COMMON
from anylipi.fonts import read_alone
from anylipi.mappings.fields import ROOT, texts_of
from anylipi.search.columns.catalog import DATES, NUMBERS, ColumnCatalog
from anylipi.search.columns.sorting import split_order
from anylipi.search.searcher import Searcher
from anylipi.search.state import SearchState
from anylipi.transliteration import transliterate
from anylipi.web.layout import Layout

# The sample is drawn at random from each shard's first documents. Drawing from more would be more
# representative, and would slow the first load of the page.
_SAMPLE_SIZE, _SAMPLED_PER_SHARD = 200, 20_000
# Example queries: how many in Latin and as many in other scripts, the most words in one, and how
# much of a text is read to find one.
_EXAMPLES, _EXAMPLE_WORDS, _CHARACTERS_READ = 3, 2, 200
# That much is taken from the start of a text, which may begin with markup.
_CHARACTERS_PARSED = 5000


def page_config(searcher: Searcher, given: Layout) -> dict[str, Any]:
    """Return the searched fields, the fields for each part of the page, and example queries."""
    state = searcher.state()
    given.check(state)
    shuffled = {"function_score": {"random_score": {"seed": 1, "field": "_seq_no"}}}
    body = {"query": shuffled, "size": _SAMPLE_SIZE, "_source": False}
    hits = searcher.request(body | {"terminate_after": _SAMPLED_PER_SHARD})["hits"]["hits"]
    sample = list(filter(None, state.fetcher()(hits, {"excludes": [ROOT]})))
    layout = given.with_guesses(state, sample)
    return {
        "fields": state.metadata.searched,
        "heading": layout.heading,
        "text": layout.text,
        "group": layout.group,
        "facets": layout.facets or (),
        "orders": [
            each for order in layout.sort or () for each in _sort_menu_entries(order, state.columns)
        ],
        "examples": _examples(state, sample, layout.heading),
    }


def _sort_menu_entries(order: str, columns: ColumnCatalog) -> Iterator[dict[str, str]]:
    """Yield both directions for `price`, and only the named one for `price:desc`."""
    field, direction = split_order(order, columns)
    form = columns.to_sort_or_count(field, "sort by").forms[0].kind
    kind = "number" if form in NUMBERS else "date" if form in DATES else "text"
    for each in ("asc", "desc") if field == order else (direction,):
        yield {"field": field, "direction": each, "kind": kind}


def _examples(
    state: SearchState, sample: Sequence[Mapping[str, Any]], title: str | None
) -> list[str]:
    """Return example queries in a mix of scripts: short titles, or else a text's longest word."""
    metadata = state.metadata
    latin: list[str] = []
    native: dict[str, list[str]] = {}
    for source in sample:
        texts = texts_of(source, metadata.fields, metadata.id_field)
        longest = max((values[0] for values in texts.values()), key=len, default="")
        text = visible_text((texts[title][0] if title in texts else longest)[:_CHARACTERS_PARSED])
        runs = _runs_of_words(read_alone(text[:_CHARACTERS_READ]))
        words = [token for run in runs for token in run]
        if len(words) > _EXAMPLE_WORDS and title not in texts:
            tokens = [max(words, key=lambda token: len(token.word))]
        else:
            # Stop at a number, or "मखाना 100 ग्राम" would become "मखाना ग्राम".
            tokens = runs[0] if runs else []
        if 0 < len(tokens) <= _EXAMPLE_WORDS:
            script = tokens[0].script
            found = latin if script == LATIN else native.setdefault(script, [])
            found.append(" ".join(token.text for token in tokens))
    varied = [text for row in zip_longest(*native.values()) for text in row if text]
    latin += [
        transliterate(text, "latin", source=metadata.language, model=state.model)
        for text in varied[_EXAMPLES : 2 * _EXAMPLES]
    ]
    return list(dict.fromkeys([*map(str.lower, latin[:_EXAMPLES]), *varied[:_EXAMPLES]]))


def _runs_of_words(text: str) -> list[list[Token]]:
    """Tokenize a text, and split it at numbers and other tokens that belong to no script."""
    groups = groupby(tokenize(text), lambda token: token.script != COMMON)
    return [list(run) for are_words, run in groups if are_words]
