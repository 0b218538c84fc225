"""Score: the vocabulary's words to candidates, by a first-pass ranker and the pair classifier.

Every cut-off is absolute, so a word's log-odds never depend on what else the vocabulary holds.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from anylipi.analyzer import stems
from anylipi.mappings.vocabulary import is_alternate, text_of
from anylipi.names.compounds import telling_parts
from anylipi.names.short_forms import entries_of
from anylipi.search import parameters as p
from anylipi.search import splits, typos
from anylipi.search.function_words import is_function_word
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.lookup import Entries, Entry, Nearness, forms_of
from anylipi.search.plan import Candidate, Expansion, Kind, Variant
from anylipi.transliteration import Model, grammar_words, readable

_FIRST_PASS = {
    Nearness.SAME_KEY: p.FIRST_PASS_SAME_KEY,
    Nearness.NEAR_KEY: p.FIRST_PASS_NEAR_KEY,
    Nearness.COARSE_KEY: p.FIRST_PASS_COARSE_KEY,
}


# A query word and a form of a document's word, both as the model reads them.
_Pair = tuple[str, str]


def score(
    expansions: Sequence[Expansion],
    entries: Sequence[Entries],
    model: Model,
    language: str | None,
    known: KnownPairs,
) -> list[Expansion]:
    """Return the expansions with their candidates. The model works on them all at once."""
    looked_up = list(zip(expansions, entries, strict=True))
    cut_offs = [_cut_offs(*each) for each in looked_up]
    words = [readable(each.word) for each in expansions if len(each.words) == 1]
    words = list(filter(None, words))
    plausibility = dict(zip(words, model.plausibility(words).tolist(), strict=True))
    scored = []
    for (each, found), log_odds in zip(looked_up, _rerank(cut_offs, model, language), strict=True):
        bare = replace(each, candidates=(), is_barred=False, has_typos=False)
        bare = replace(bare, plausibility=plausibility.get(readable(each.word), 0.0))
        candidates = [*_by_model(each, found, log_odds), *_by_rule(each, found)]
        scored.append(_with_candidates(bare, candidates, known))
    return scored


def score_typos(
    expansions: Sequence[Expansion],
    entries: Sequence[Entries],
    model: Model,
    language: str | None,
    known: KnownPairs,
) -> list[Expansion]:
    """Return scored expansions with their typos and dropped vowels too, which few words need."""
    found = typos.candidates(list(zip(expansions, entries, strict=True)), model, language)
    return [
        _with_candidates(replace(expansion, has_typos=True), candidates, known)
        for expansion, candidates in zip(expansions, found, strict=True)
    ]


def _with_candidates(expansion: Expansion, new: list[Candidate], known: KnownPairs) -> Expansion:
    others = [
        each
        for each in _as_written(new, expansion)
        if (each.text,) != expansion.words
        and (each.log_odds >= p.LOWEST_FUNCTION_LOG_ODDS or not is_function_word(each.text))
    ]
    allowed = [each for each in others if not known.bars(expansion.word, each.text)]
    return replace(
        expansion,
        candidates=tuple(dict.fromkeys([*expansion.candidates, *allowed])),
        is_barred=expansion.is_barred or len(allowed) < len(others),
    )


def _as_written(candidates: list[Candidate], expansion: Expansion) -> Iterator[Candidate]:
    """Yield the candidates, and in place of each alternate the words that documents have for it."""
    best = {expansion.word: math.inf}
    for text, log_odds, _ in candidates:
        best[text] = max(log_odds, best.get(text, -math.inf))
    for each in candidates:
        if not is_alternate(each.text):
            yield each
        elif " " not in (text := text_of(each.text)):
            yield each._replace(text=text, log_odds=each.log_odds - p.ALTERNATE_COST)
        # `johnson` needs no `johnson s`.
        elif all(best.get(word, -math.inf) < each.log_odds for word in text.split()):
            yield Candidate(
                text, each.log_odds, Kind.SPLIT if each.kind is Kind.SOUND else each.kind
            )


def _cut_offs(expansion: Expansion, entries: Entries) -> dict[_Pair, float]:
    """Return the pairs to compare, each with the first-pass score that it needs."""
    leeway = p.FIRST_PASS_PER_LETTER * (expansion.length - p.LENGTHS[0])
    cut_offs: dict[_Pair, float] = {}
    for variant, found in zip(expansion.variants, entries.variants, strict=True):
        query = readable(variant.word)
        # The nearest come first, and have the lowest cut-offs.
        for word, by_stem, nearness in found if query else ():
            for form in forms_of(word, by_stem):
                cut_offs.setdefault((query, form), _FIRST_PASS[nearness] - leeway)
    whole = readable(expansion.word)
    for _, form in splits.rows_of_parts(entries):
        cut_offs.setdefault((whole, form), p.FIRST_PASS_SPLIT - leeway / 2)
    return cut_offs


def _rerank(
    cut_offs: list[dict[_Pair, float]], model: Model, language: str | None
) -> list[dict[_Pair, float]]:
    """Return, for each expansion, the log-odds of the pairs that survive the first pass."""
    pairs = [pair for found in cut_offs for pair in found]
    rough = iter(model.first_pass(*_sides(_told(pairs)), language).tolist())
    passed = [
        [
            (query, form)
            for ((query, form), cut_off), value in zip(found.items(), rough, strict=False)
            if value >= cut_off + p.FIRST_PASS_BOTH_LATIN * (query + form).isascii()
            or query == form
        ]
        for found in cut_offs
    ]
    pairs = list({pair: None for found in passed for pair in found if pair[0] != pair[1]})
    log_odds = dict(zip(pairs, classify(_told(pairs), model, language), strict=True))
    return [{pair: log_odds.get(pair, p.SAME_LOG_ODDS) for pair in found} for found in passed]


def classify(pairs: Sequence[_Pair], model: Model, language: str | None) -> list[float]:
    """Return the log-odds that each pair of readable words is one word."""
    found = zip(pairs, model.log_odds(*_sides(pairs), language).tolist(), strict=True)
    return [value - p.BOTH_LATIN_COST * (query + form).isascii() for (query, form), value in found]


def _told(pairs: list[_Pair]) -> list[_Pair]:
    return [telling_parts(*pair) for pair in pairs]


def _sides(pairs: Sequence[_Pair]) -> tuple[list[str], list[str]]:
    return [query for query, _ in pairs], [form for _, form in pairs]


def _by_model(
    expansion: Expansion, entries: Entries, log_odds: dict[_Pair, float]
) -> Iterator[Candidate]:
    for variant, found in zip(expansion.variants, entries.variants, strict=True):
        query = readable(variant.word)
        for word, by_stem, _ in found:
            for form in (form for form in forms_of(word, by_stem) if (query, form) in log_odds):
                is_indic = not (query.isascii() or form.isascii()) and form != query
                cost = variant.cost + by_stem * (p.STEM_COST + p.INDIC_STEM_COST * is_indic)
                if by_stem and variant.kind is Kind.INFLECTION:
                    cost = p.BOTH_STEMS_COST
                kind = Kind.INFLECTION if by_stem and variant.kind is Kind.SOUND else variant.kind
                if (value := round(log_odds[query, form] - cost, 3)) >= p.LOWEST_LOG_ODDS:
                    yield Candidate(word, value, kind)
    whole = readable(expansion.word)
    least = p.JOINED_LOG_ODDS - p.LOG_ODDS_PER_LETTER * max(expansion.length - p.USUAL_LENGTH, 0)
    for text, form in splits.rows_of_parts(entries):
        value = log_odds.get((whole, form), -math.inf) - p.SPLIT_COST
        if value >= least:
            yield Candidate(text, min(round(value, 3), p.BEST_SPLIT_LOG_ODDS), Kind.SPLIT)


def _by_rule(expansion: Expansion, entries: Entries) -> Iterator[Candidate]:
    """Yield the candidates that need no model."""
    for variant in expansion.variants:
        yield Candidate(variant.word, p.SAME_LOG_ODDS - variant.cost, variant.kind)
    for variant, found in zip(expansion.variants, entries.variants, strict=True):
        yield from _of_one_stem(variant, found)
    for text in expansion.rows:
        yield Candidate(text, p.SAME_LOG_ODDS, Kind.SPLIT if " " in text else Kind.JOINED)
    for text in splits.spelt_out(expansion, entries):
        yield Candidate(text, p.SPELT_OUT_LOG_ODDS, Kind.SPLIT)
    if len(expansion.words) == 1:
        for entry in entries_of(expansion.word):
            for text in entry.full + entry.short:
                yield Candidate(text, p.SHORT_FORM_LOG_ODDS, Kind.SHORT_FORM)
        for text in grammar_words.spellings_of(expansion.word):
            # `me` is `men` in Hindi alone.
            if is_function_word(text) or not text.isascii():
                yield Candidate(text, p.CUSTOMARY_LOG_ODDS, Kind.SOUND)


def _of_one_stem(variant: Variant, entries: Sequence[Entry]) -> Iterator[Candidate]:
    """Yield the words that inflect the same stem as the query word, in another way."""
    if variant.is_fuzzy and (ours := set(stems(variant.word))):
        kind = Kind.INFLECTION if variant.kind is Kind.SOUND else variant.kind
        for word, _, _ in entries:
            if word[:2] == variant.word[:2] and not ours.isdisjoint(stems(word)):
                yield Candidate(word, p.SAME_STEM_LOG_ODDS, kind)
