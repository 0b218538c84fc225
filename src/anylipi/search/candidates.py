"""Scores the vocabulary words that `lookup` found, as log-odds of being the query word.

A fast first-pass ranker picks the rerank set, and the pair classifier gives those their log-odds:
for `madurai`, 4.9 to मदुरै and -4.6 to मथुरा. Stems and splits pay a penalty, and rules add a few
candidates with fixed log-odds.

Every cut-off is absolute, with no top k. So a candidate's log-odds never depend on what else the
vocabulary holds. The next stage is `counter`.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from anylipi.analyzer import stems
from anylipi.mappings.vocabulary import is_alternate, text_of
from anylipi.names.compounds import after_abdul, without_shared_abdul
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


# A query word and a form of a vocabulary word, both as `readable` returns them.
_Pair = tuple[str, str]
# A cut-off or log-odds for each pair, as `{query word: {form: number}}`.
_ByPair = dict[str, dict[str, float]]


def score_candidates(
    expansions: Sequence[Expansion],
    entries: Sequence[Entries],
    model: Model,
    language: str | None,
    known: KnownPairs,
) -> list[Expansion]:
    """Return the expansions with their candidates filled in. The model scores them in one batch."""
    rows = list(map(splits.split_pairs, entries))
    reranked = _rerank(list(map(_cut_offs, expansions, entries, rows)), model, language)
    words = [readable(each.word) for each in expansions if len(each.words) == 1]
    words = list(filter(None, words))
    plausibility = dict(zip(words, model.plausibility(words).tolist(), strict=True))
    scored = []
    for each, found, parts, log_odds in zip(expansions, entries, rows, reranked, strict=True):
        bare = replace(each, candidates=(), is_barred=False, has_typos=False)
        bare = replace(bare, plausibility=plausibility.get(readable(each.word), 0.0))
        candidates = [
            *_by_model(each, found, log_odds),
            *_split(each, parts, log_odds),
            *_by_rule(each, found),
        ]
        scored.append(_with_candidates(bare, candidates, known))
    return scored


def score_typos(
    expansions: Sequence[Expansion],
    entries: Sequence[Entries],
    model: Model,
    language: str | None,
    known: KnownPairs,
) -> list[Expansion]:
    """Add typo and dropped-vowel candidates to scored expansions. Few words need this step."""
    found = typos.candidates(list(zip(expansions, entries, strict=True)), model, language)
    return [
        _with_candidates(replace(expansion, has_typos=True), candidates, known)
        for expansion, candidates in zip(expansions, found, strict=True)
    ]


def _with_candidates(expansion: Expansion, new: list[Candidate], known: KnownPairs) -> Expansion:
    """Add candidates, except the word itself, weak function words and those of a never-pair."""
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
    """Yield the candidates, with each alternate (`tshirt=t shirt`) replaced by its indexed text."""
    best = {expansion.word: math.inf}
    for text, log_odds, _ in candidates:
        best[text] = max(log_odds, best.get(text, -math.inf))
    for each in candidates:
        if not is_alternate(each.text):
            yield each
        elif " " not in (text := text_of(each.text)):
            yield each._replace(text=text, log_odds=each.log_odds - p.ALTERNATE_COST)
        # Skip it if one of its words matches as well alone: `johnson` already finds `johnson s`.
        elif all(best.get(word, -math.inf) < each.log_odds for word in text.split()):
            yield Candidate(
                text, each.log_odds, Kind.SPLIT if each.kind is Kind.SOUND else each.kind
            )


def _cut_offs(expansion: Expansion, entries: Entries, rows: list[splits.SplitPair]) -> _ByPair:
    """Return the pairs to compare, each with the first-pass score that it needs."""
    length_bonus = p.FIRST_PASS_PER_LETTER * (expansion.length - p.LENGTHS[0])
    needed = [_FIRST_PASS[nearness] - length_bonus for nearness in Nearness]
    cut_offs: _ByPair = {}
    for variant, found in zip(expansion.variants, entries.variants, strict=True):
        if query := readable(variant.word):
            add = cut_offs.setdefault(query, {}).setdefault
            # The nearest entries come first, so a form keeps its lowest cut-off.
            for word, by_stem, nearness in found:
                for form in forms_of(word, by_stem):
                    add(form, needed[nearness])
    if rows:
        split = dict.fromkeys([form for _, _, form in rows], p.FIRST_PASS_SPLIT - length_bonus / 2)
        whole = readable(expansion.word)
        cut_offs[whole] = split | cut_offs.get(whole, {})
    return cut_offs


def _rerank(cut_offs: list[_ByPair], model: Model, language: str | None) -> list[_ByPair]:
    """Return, for each expansion, the log-odds of the pairs that survive the first pass."""
    first_pass = iter(model.first_pass(*_sides(cut_offs), language).tolist())
    passed = [
        {
            query: {
                form: p.SAME_LOG_ODDS
                for (form, least), value in zip(forms.items(), first_pass, strict=False)
                if form == query
                or value >= least + p.FIRST_PASS_BOTH_LATIN * (form.isascii() and query.isascii())
            }
            for query, forms in found.items()
        }
        for found in cut_offs
    ]
    pairs = list({(q, f): None for x in passed for q, forms in x.items() for f in forms if f != q})
    trimmed = [without_shared_abdul(*pair) for pair in pairs]
    log_odds = dict(zip(pairs, classify(trimmed, model, language), strict=True))
    return [
        {q: {f: log_odds.get((q, f), same) for f, same in forms.items()} for q, forms in x.items()}
        for x in passed
    ]


def classify(pairs: Sequence[_Pair], model: Model, language: str | None) -> list[float]:
    """Return the log-odds that the two words of each pair are the same. Both must be `readable`."""
    sides = [query for query, _ in pairs], [form for _, form in pairs]
    found = zip(pairs, model.log_odds(*sides, language).tolist(), strict=True)
    return [value - p.BOTH_LATIN_COST * (query + form).isascii() for (query, form), value in found]


def _sides(pairs: list[_ByPair]) -> tuple[list[str], list[str]]:
    """Flatten the pairs into two parallel lists for the model, dropping any shared Abd al-."""
    ours, theirs = list[str](), list[str]()
    for query, forms in (each for found in pairs for each in found.items()):
        if after_abdul(query):
            trimmed = [without_shared_abdul(query, form) for form in forms]
            ours += [first for first, _ in trimmed]
            theirs += [second for _, second in trimmed]
        else:
            ours += [query] * len(forms)
            theirs += forms
    return ours, theirs


def _by_model(expansion: Expansion, entries: Entries, log_odds: _ByPair) -> Iterator[Candidate]:
    for variant, found in zip(expansion.variants, entries.variants, strict=True):
        query = readable(variant.word)
        scored = log_odds.get(query, {})
        passed = [(w, s, form) for w, s, _ in found for form in forms_of(w, s) if form in scored]
        for word, by_stem, form in passed:
            is_indic = not (query.isascii() or form.isascii()) and form != query
            cost = variant.cost + by_stem * (p.STEM_COST + p.INDIC_STEM_COST * is_indic)
            if by_stem and variant.kind is Kind.INFLECTION:
                cost = p.BOTH_STEMS_COST
            kind = Kind.INFLECTION if by_stem and variant.kind is Kind.SOUND else variant.kind
            if (value := round(scored[form] - cost, 3)) >= p.LOWEST_LOG_ODDS:
                yield Candidate(word, value, kind)


def _split(
    expansion: Expansion, rows: list[splits.SplitPair], log_odds: _ByPair
) -> Iterator[Candidate]:
    scored = log_odds.get(readable(expansion.word), {})
    least = p.JOINED_LOG_ODDS - p.LOG_ODDS_PER_LETTER * max(expansion.length - p.USUAL_LENGTH, 0)
    for first, second, form in rows:
        if form in scored and (value := scored[form] - p.SPLIT_COST) >= least:
            value = min(round(value, 3), p.BEST_SPLIT_LOG_ODDS)
            yield Candidate(f"{first} {second}", value, Kind.SPLIT)


def _by_rule(expansion: Expansion, entries: Entries) -> Iterator[Candidate]:
    """Yield the candidates that need no model."""
    for variant in expansion.variants:
        yield Candidate(variant.word, p.SAME_LOG_ODDS - variant.cost, variant.kind)
    for variant, found in zip(expansion.variants, entries.variants, strict=True):
        yield from _same_stem(variant, found)
    for text in expansion.literals:
        yield Candidate(text, p.SAME_LOG_ODDS, Kind.SPLIT if " " in text else Kind.JOINED)
    for text in splits.spelt_out(expansion, entries):
        yield Candidate(text, p.SPELT_OUT_LOG_ODDS, Kind.SPLIT)
    if len(expansion.words) == 1:
        for entry in entries_of(expansion.word):
            for text in entry.full + entry.short:
                yield Candidate(text, p.SHORT_FORM_LOG_ODDS, Kind.SHORT_FORM)
        for text in grammar_words.spellings_of(expansion.word):
            # Among Latin spellings, take only function words: `men` spells में, but is also
            # English.
            if is_function_word(text) or not text.isascii():
                yield Candidate(text, p.CUSTOMARY_LOG_ODDS, Kind.SOUND)


def _same_stem(variant: Variant, entries: Sequence[Entry]) -> Iterator[Candidate]:
    """Yield the entries that are other inflections of the variant's stem."""
    if variant.is_fuzzy and (ours := set(stems(variant.word))):
        kind = Kind.INFLECTION if variant.kind is Kind.SOUND else variant.kind
        for word, _, _ in entries:
            if word[:2] == variant.word[:2] and not ours.isdisjoint(stems(word)):
                yield Candidate(word, p.SAME_STEM_LOG_ODDS, kind)
