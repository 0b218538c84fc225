"""What the page needs to know of an index that nobody has described to it."""

from collections.abc import Mapping, Sequence
from typing import Any

from anylipi.analyzer import INDIC_SCRIPTS, Token, tokenize
from anylipi.mappings.fields import ROOT, leaves, texts_of
from anylipi.search.searcher import Searcher, State
from anylipi.transliteration import transliterate
from anylipi.web.filters import filterable

_TITLES = ("title", "name", "headline", "heading")
# Documents that stand for the index.
_SAMPLE = 60
# A field makes a menu if its values are few, short and shared by several documents each.
_MOST_MENUS, _MOST_VALUES, _LONGEST_VALUE, _LEAST_REPEATS = 4, 40, 40, 2
_EXAMPLES, _EXAMPLE_WORDS = 4, 3


def outline(searcher: Searcher) -> dict[str, Any]:
    """Return the searched fields, the title field, menus of filters and queries to try."""
    state = searcher.state()
    shuffled = {"function_score": {"random_score": {"seed": 1, "field": "_seq_no"}}}
    body = {"query": shuffled, "size": _SAMPLE, "_source": {"excludes": [ROOT]}}
    (found,) = searcher.cluster.msearch([(searcher.name, body)])
    sample = [hit.get("_source", {}) for hit in found["hits"]["hits"]]
    fields = state.description.searched
    title = next((field for name in _TITLES for field in fields if field.lower() == name), None)
    return {
        "fields": fields,
        "title": title,
        "menus": _menus(searcher, sample, title),
        "examples": _examples(state, sample, title),
    }


def _menus(
    searcher: Searcher, sample: Sequence[Mapping[str, Any]], title: str | None
) -> dict[str, list[str]]:
    """The sample chooses the fields, since counting the values of a field of prose is costly."""
    seen: dict[str, list[str]] = {}
    for name, value in (leaf for source in sample for leaf in leaves(source)):
        if value is not None:
            seen.setdefault(name, []).append(str(value))
    counts = {
        name: {"terms": {"field": field.keyword, "size": _MOST_VALUES + 1}}
        for name, field in filterable(searcher).items()
        if field.keyword and name != title and _is_category(seen.get(name, []))
    }
    if not counts:
        return {}
    # A field's name may hold characters that an aggregation's may not.
    numbered = {str(place): each for place, each in enumerate(counts.values())}
    (found,) = searcher.cluster.msearch([(searcher.name, {"size": 0, "aggs": numbered})])
    menus = [
        (name, sorted(each["key"] for each in found["aggregations"][key]["buckets"] if each["key"]))
        for key, name in zip(numbered, counts, strict=True)
    ]
    return dict([menu for menu in menus if 1 < len(menu[1]) <= _MOST_VALUES][:_MOST_MENUS])


def _is_category(values: Sequence[str]) -> bool:
    is_short = all(len(value) <= _LONGEST_VALUE for value in values)
    return is_short and 0 < _LEAST_REPEATS * len(set(values)) <= len(values)


def _examples(state: State, sample: Sequence[Mapping[str, Any]], title: str | None) -> list[str]:
    """Short titles or else long words, of as many scripts as can be, as people would type them."""
    description = state.description
    found: list[list[Token]] = []
    for source in sample:
        texts = texts_of(source, description.fields, description.id_field)
        text = texts[title][0] if title in texts else next(iter(texts.values()), [""])[0]
        tokens = [token for token in tokenize(text[:200]) if token.script in INDIC_SCRIPTS]
        if len(tokens) > _EXAMPLE_WORDS:
            tokens = [max(tokens, key=lambda token: len(token.word))]
        found += [tokens] * bool(tokens)
    varied = {tokens[0].script: tokens for tokens in found}.values()
    native = dict.fromkeys(" ".join(t.text for t in tokens) for tokens in [*varied, *found])
    spelt = (
        transliterate(text, "latin", source=description.language, model=state.model)
        for text in list(native)[:_EXAMPLES]
    )
    return list(dict.fromkeys(spelt))
