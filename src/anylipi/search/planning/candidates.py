"""Walks the lexicon for each variant, and scores what it finds as log-odds of being the word.

The pair classifier gives the log-odds: for `madurai`, 4.9 to मदुरै and -4.6 to मथुरा. The verifier
then gives the confidence. Stems and splits pay a penalty, and rules add a few candidates with fixed
log-odds. Every cut-off is absolute, so a confident match never depends on what else the lexicon
holds. Only guesses have a cap.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, product

from anylipi.analyzer import LATIN, script_of
from anylipi.lexicon.segment import form_of
from anylipi.lexicon.walk import Lattice
from anylipi.lexicon.words import Found, TrieLexicon
from anylipi.mappings.vocabulary import is_alternate, is_part, text_of
from anylipi.names.compounds import without_shared_abdul
from anylipi.names.initials import names_of
from anylipi.names.short_forms import entries_of
from anylipi.search import parameters as p
from anylipi.search.parsing.function_words import is_function_word
from anylipi.search.planning.lattices import Source, lattices_of
from anylipi.search.planning.plan import Candidate, Expansion, Kind, Variant
from anylipi.search.planning.variants import ExpansionInput, literals_of
from anylipi.transliteration import Model, grammar_words, readable
from anylipi.transliteration.verifier import verify

# A query word and a form of an indexed word, both as `readable` returns them.
_Pair = tuple[str, str]


def by_sound(
    items: Sequence[tuple[ExpansionInput, Expansion]],
    lexicon: TrieLexicon,
    model: Model,
    language: str | None,
    is_deep: bool,
) -> list[list[Candidate]]:
    """Return each word's candidates in the lexicon. A deep walk goes further, to find guesses."""
    rows = [
        (number, variant, query)
        for number, (_, expansion) in enumerate(items)
        for variant in expansion.variants
        if (query := readable(variant.word)) and (variant.is_fuzzy or not is_deep)
    ]
    sources = [Source(query, _pivots(variant)) for _, variant, query in rows]
    tables = lattices_of(sources, lexicon.scripts, model, language)
    walks = [
        [_with_floors(each, *items[number], variant, is_deep) for each in tables[source]]
        for (number, variant, _), source in zip(rows, sources, strict=True)
    ]
    reached = iter(lexicon.find([lattice for row in walks for lattice, _ in row]))
    compared = [
        (number, variant, query, each, form, is_guess)
        for (number, variant, query), row in zip(rows, walks, strict=True)
        for each, is_guess in _chosen([(next(reached), sure) for _, sure in row]).items()
        for form in _forms(each, variant)
    ]
    are_guesses: dict[_Pair, bool] = {}
    for _, _, query, _, form, is_guess in compared:
        are_guesses[query, form] = is_guess and are_guesses.get((query, form), True)
    scores = _scores(are_guesses, model, language)
    found: list[list[Candidate]] = [[] for _ in items]
    for number, variant, query, each, form, is_guess in compared:
        log_odds, confidence = scores[query, form]
        confidence = -math.inf if is_guess else confidence
        found[number] += _penalized(log_odds, confidence, items[number][1], variant, each, form)
    return found


def _pivots(variant: Variant) -> int:
    """Return a variant's number of pivots. An English stem reaches Latin words only as it is."""
    if variant.is_fuzzy:
        return p.PIVOTS
    return int(variant.kind is Kind.JOINED or not readable(variant.word).isascii())


def _with_floors(
    lattice: Lattice, item: ExpansionInput, expansion: Expansion, variant: Variant, is_deep: bool
) -> tuple[Lattice, float]:
    """Set how far to walk. Also return the score that a word needs to be more than a guess."""
    scripts = script_of(variant.word), lattice.script
    start, slope = p.FLOORS[scripts[0] == LATIN, scripts[1] == LATIN]
    slope += p.ARABIC_FLOOR_SLOPE * ("Arabic" in scripts)

    def floor(letters: int) -> float:
        return max(start - slope * max(letters - p.FLAT_FLOOR_LENGTH, 0), p.LOWEST_FLOOR)

    sure = floor(letters := min(len(expansion.iso), p.LENGTHS[1]))
    lowest = floor(max(letters, p.SHORTEST_WALK + (scripts[0] != LATIN))) - p.DEEPER * is_deep
    has_stems = variant.is_fuzzy or variant.kind is Kind.INFLECTION
    has_stems &= not is_function_word(variant.word)
    may_split = item.is_typed and variant.kind is Kind.SOUND and not is_deep
    may_split &= len(variant.word) <= p.LONGEST_COMPOUND
    walked = lattice._replace(
        floor=lowest if variant.is_fuzzy else sure * p.NARROW_FLOOR_SHARE,
        split_floor=p.SPLIT_FLOOR + (sure - start) * p.SPLIT_SLOPE_SHARE if may_split else None,
        stem_cost=p.STEM_FLOOR_COST if has_stems else math.inf,
    )
    return walked, math.inf if is_deep else sure


def _chosen(reached: Sequence[tuple[dict[Found, float], float]]) -> dict[Found, bool]:
    """Return the words to rerank, each with whether it is only a guess. Only those have a cap."""
    sure = {x: False for found, least in reached for x, score in found.items() if score >= least}
    # A part of a compound is never a guess.
    rest = sorted(
        (-score, x)
        for found, _ in reached
        for x, score in found.items()
        if x not in sure and not is_part(x.word)
    )
    return sure | dict.fromkeys(islice({x: None for _, x in rest}, p.MOST_GUESSES), True)


def classify(pairs: Sequence[_Pair], model: Model, language: str | None) -> list[float]:
    """Return the log-odds that the two words of each pair are the same. Both must be `readable`."""
    sides = [query for query, _ in pairs], [form for _, form in pairs]
    found = zip(pairs, model.log_odds(*sides, language).tolist(), strict=True)
    return [value - _latin_cost(pair) for pair, value in found]


def _latin_cost(pair: _Pair) -> float:
    return p.BOTH_LATIN_COST * "".join(pair).isascii()


def _scores(
    pairs: Mapping[_Pair, bool], model: Model, language: str | None
) -> dict[_Pair, tuple[float, float]]:
    """Return each pair's log-odds and confidence. One that is only a guess is not verified."""
    plain = {pair: without_shared_abdul(*pair) for pair in pairs if pair[0] != pair[1]}
    log_odds = dict(zip(plain, classify([*plain.values()], model, language), strict=True))
    due = {pair: log_odds[pair] + _latin_cost(pair) for pair in plain if not pairs[pair]}
    verified = verify([plain[pair] for pair in due], [*due.values()], model, language)
    confidence = dict(zip(due, verified, strict=True))
    return dict.fromkeys(pairs, (p.SAME_LOG_ODDS, p.SAME_CONFIDENCE)) | {
        pair: (value, confidence.get(pair, -math.inf)) for pair, value in log_odds.items()
    }


def _forms(found: Found, variant: Variant) -> list[str]:
    """Return what to compare a variant with, for a word or two that a walk found."""
    if found.first:
        start = readable(found.first)
        # Urdu's final heh is a vowel, but inside the joined word it would be read as h.
        starts = [start, start[:-1] + "ی"] if start.endswith("ہ") else [start]
        return [each + readable(found.word) for each in starts]
    form = form_of(found.word, found.stem)
    # Two stems must be the same, unless the query's is English: `awards` has Indic plurals.
    is_other = found.stem and not (
        variant.is_fuzzy or variant.word.isascii() or form == variant.word
    )
    return [] if is_other else [form]


def _penalized(
    value: float, confidence: float, expansion: Expansion, variant: Variant, found: Found, form: str
) -> Iterator[Candidate]:
    """Yield the candidate for a `form` with penalties, unless its log-odds `value` is then low."""
    least, is_indic = p.LOWEST_LOG_ODDS, not (variant.word.isascii() or form.isascii())
    text, kind = found.word, variant.kind
    is_stem = kind is Kind.INFLECTION
    confidence -= p.QUERY_STEM_DOUBT if is_stem else variant.cost
    if found.first:
        text, kind = f"{found.first} {found.word}", Kind.SPLIT
        value = min(value - p.SPLIT_COST, p.BEST_SPLIT_LOG_ODDS)
        confidence -= p.SPLIT_COST
        least = p.JOINED_LOG_ODDS - p.LOG_ODDS_PER_LETTER * max(
            expansion.length - p.USUAL_LENGTH, 0
        )
    elif found.stem and is_stem:
        value = p.SAME_STEM_LOG_ODDS if is_indic else value - p.BOTH_STEMS_COST
    elif found.stem:
        value -= (
            variant.cost + p.STEM_COST + p.INDIC_STEM_COST * (is_indic and form != variant.word)
        )
        kind = Kind.INFLECTION if kind is Kind.SOUND else kind
    else:
        value -= variant.cost
    if found.stem and (is_stem or expansion.length <= p.USUAL_LENGTH):
        confidence -= p.STEM_DOUBT
    if value >= least:
        yield Candidate(text, round(value, 3), kind, round(confidence, 3))


def by_rule(
    item: ExpansionInput, expansion: Expansion, lexicon: TrieLexicon
) -> Iterator[Candidate]:
    """Yield the candidates that need no model. The index may not have them."""
    for variant in expansion.variants:
        yield Candidate.by_rule(variant.word, p.SAME_LOG_ODDS - variant.cost, variant.kind)
    for text in literals_of(item):
        yield Candidate.by_rule(text, p.SAME_LOG_ODDS, Kind.SPLIT if " " in text else Kind.JOINED)
    word = expansion.word
    if item.may_be_initials and len(word) > 1:
        for script in dict.fromkeys([script_of(word), *lexicon.scripts]):
            names = product(*(names_of(letter, script) for letter in word))
            for row in islice(names, p.MOST_SPELT_OUT):
                yield Candidate.by_rule(" ".join(row), p.ABBREVIATION_LOG_ODDS, Kind.SPLIT)
    if len(expansion.words) == 1:
        for entry in entries_of(word):
            for text in entry.full + entry.short:
                yield Candidate.by_rule(text, p.ABBREVIATION_LOG_ODDS, Kind.SHORT_FORM)
        for text in grammar_words.spellings_of(word):
            # Among Latin spellings, take only function words: `men` spells में, but is English too.
            if is_function_word(text) or not text.isascii():
                yield Candidate.by_rule(text, p.CUSTOMARY_LOG_ODDS, Kind.SOUND)


def as_written(candidates: list[Candidate], word: str) -> Iterator[Candidate]:
    """Yield the candidates, with each alternate (`tshirt=t shirt`) replaced by its indexed text."""
    best = {word: math.inf}
    for each in candidates:
        best[each.text] = max(each.log_odds, best.get(each.text, -math.inf))
    for each in candidates:
        if not is_alternate(each.text):
            yield each
        elif is_part(each.text):
            # Any word has look-alikes among the parts of compounds, so only a sure one counts.
            if each.kind is Kind.SOUND and each.confidence >= p.COMPOUND_CONFIDENCE:
                yield each._replace(text=text_of(each.text), kind=Kind.COMPOUND)
        elif " " not in (text := text_of(each.text)):
            yield each.less(p.ALTERNATE_COST)._replace(text=text)
        # Skip it if one of its words matches as well alone: `johnson` already finds `johnson s`.
        elif all(best.get(part, -math.inf) < each.log_odds for part in text.split()):
            yield each._replace(
                text=text, kind=Kind.SPLIT if each.kind is Kind.SOUND else each.kind
            )
