"""What the page needs to know of an index that nobody has described to it."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import Any

from anylipi.analyzer import LATIN, tokenize, visible_text
from anylipi.analyzer.scripts import COMMON
from anylipi.index.internal import InternalIndex
from anylipi.mappings.fields import ROOT, leaves, texts_of
from anylipi.search.state import State
from anylipi.transliteration import transliterate

_TITLES = ("title", "name", "headline", "heading")
# Documents that stand for the index, and how many of each shard they are drawn from.
_SAMPLE, _DRAWN_FROM = 60, 20_000
# A field makes a menu if its values are few, short and shared by several documents each.
_MOST_MENUS, _MOST_VALUES, _LONGEST_VALUE, _LEAST_REPEATS = 4, 40, 40, 2
# Examples of each kind, their words, and the characters of a text that they are taken from.
_EXAMPLES, _EXAMPLE_WORDS, _LOOKED_THROUGH = 3, 2, 200


def outline(index: InternalIndex) -> dict[str, Any]:
    """Return the searched fields, the title field, menus of filters and queries to try."""
    state = index.state()
    shuffled = {"function_score": {"random_score": {"seed": 1, "field": "_seq_no"}}}
    body = {"query": shuffled, "size": _SAMPLE, "_source": {"excludes": [ROOT]}}
    found = index.request(body | {"terminate_after": _DRAWN_FROM})
    sample = [hit.get("_source", {}) for hit in found["hits"]["hits"]]
    fields = state.description.searched
    title = next((field for name in _TITLES for field in fields if field.lower() == name), None)
    return {
        "fields": fields,
        "title": title,
        "menus": _menus(index, sample, title),
        "examples": _examples(state, sample, title),
    }


def _menus(
    index: InternalIndex, sample: Sequence[Mapping[str, Any]], title: str | None
) -> dict[str, list[str]]:
    """The sample chooses the fields, since counting the values of a field of prose is costly."""
    seen: dict[str, list[str]] = {}
    for name, value in (leaf for source in sample for leaf in leaves(source)):
        if value is not None:
            seen.setdefault(name, []).append(str(value))
    counts = {
        name: {"terms": {"field": field.keyword.path, "size": _MOST_VALUES + 1}}
        for name, field in index.state().columns.filterable.items()
        if field.keyword and name != title and _is_category(seen.get(name, []))
    }
    if not counts:
        return {}
    # A field's name may hold characters that an aggregation's may not.
    numbered = {str(place): each for place, each in enumerate(counts.values())}
    found = index.request({"size": 0, "aggs": numbered})
    menus = [
        (name, sorted(each["key"] for each in found["aggregations"][key]["buckets"] if each["key"]))
        for key, name in zip(numbered, counts, strict=True)
    ]
    return dict([menu for menu in menus if 1 < len(menu[1]) <= _MOST_VALUES][:_MOST_MENUS])


def _is_category(values: Sequence[str]) -> bool:
    is_short = all(len(value) <= _LONGEST_VALUE for value in values)
    return is_short and 0 < _LEAST_REPEATS * len(set(values)) <= len(values)


def _examples(state: State, sample: Sequence[Mapping[str, Any]], title: str | None) -> list[str]:
    """Short titles, or else long words: some in Latin letters, and some in other scripts."""
    description = state.description
    latin: list[str] = []
    native: dict[str, list[str]] = {}
    for source in sample:
        texts = texts_of(source, description.fields, description.id_field)
        longest = max((values[0] for values in texts.values()), key=len, default="")
        text = visible_text(texts[title][0] if title in texts else longest)
        tokens = [token for token in tokenize(text[:_LOOKED_THROUGH]) if token.script != COMMON]
        if len(tokens) > _EXAMPLE_WORDS and title not in texts:
            tokens = [max(tokens, key=lambda token: len(token.word))]
        if 0 < len(tokens) <= _EXAMPLE_WORDS:
            script = tokens[0].script
            found = latin if script == LATIN else native.setdefault(script, [])
            found.append(" ".join(token.text for token in tokens))
    varied = [text for row in zip_longest(*native.values()) for text in row if text]
    latin += [
        transliterate(text, "latin", source=description.language, model=state.model)
        for text in varied[_EXAMPLES : 2 * _EXAMPLES]
    ]
    return list(dict.fromkeys([*map(str.lower, latin[:_EXAMPLES]), *varied[:_EXAMPLES]]))
