"""Walks the lexicon for each variant, and scores what it finds as log-odds of being the word.

The pair classifier gives the log-odds: for `madurai`, 4.9 to मदुरै and -4.6 to मथुरा. Stems and
splits pay a penalty, and rules add a few candidates with fixed log-odds. Every cut-off is absolute,
so a confident match never depends on what else the lexicon holds. Only guesses have a cap.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import islice, product

from anylipi.analyzer import LATIN, script_of
from anylipi.lexicon.segment import form_of
from anylipi.lexicon.walk import Lattice
from anylipi.lexicon.words import Found, TrieLexicon
from anylipi.mappings.vocabulary import is_alternate, text_of
from anylipi.names.compounds import without_shared_abdul
from anylipi.names.initials import names_of
from anylipi.names.short_forms import entries_of
from anylipi.search import parameters as p
from anylipi.search.parsing.function_words import is_function_word
from anylipi.search.planning.lattices import Source, lattices_of
from anylipi.search.planning.plan import Candidate, Expansion, Kind, Variant
from anylipi.search.planning.variants import ExpansionInput, literals_of
from anylipi.transliteration import Model, grammar_words, readable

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
    pairs = list({(query, form): None for _, _, query, _, form, _ in compared if form != query})
    values = classify([without_shared_abdul(*pair) for pair in pairs], model, language)
    log_odds = dict(zip(pairs, values, strict=True))
    found: list[list[Candidate]] = [[] for _ in items]
    for number, variant, query, each, form, is_guess in compared:
        value = log_odds.get((query, form), p.SAME_LOG_ODDS)
        found[number] += _candidate(items[number][1], variant, each, form, value, is_guess)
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
    rest = sorted(
        (-score, x) for found, _ in reached for x, score in found.items() if x not in sure
    )
    return sure | dict.fromkeys(islice({x: None for _, x in rest}, p.MOST_GUESSES), True)


def classify(pairs: Sequence[_Pair], model: Model, language: str | None) -> list[float]:
    """Return the log-odds that the two words of each pair are the same. Both must be `readable`."""
    sides = [query for query, _ in pairs], [form for _, form in pairs]
    found = zip(pairs, model.log_odds(*sides, language).tolist(), strict=True)
    return [value - p.BOTH_LATIN_COST * (query + form).isascii() for (query, form), value in found]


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


def _candidate(
    expansion: Expansion, variant: Variant, found: Found, form: str, value: float, is_guess: bool
) -> Iterator[Candidate]:
    """Yield the candidate for a `form` whose log-odds are `value`, unless it is too weak."""
    text, kind, least = found.word, variant.kind, p.LOWEST_LOG_ODDS
    is_indic = not (variant.word.isascii() or form.isascii())
    if found.first:
        text, kind = f"{found.first} {found.word}", Kind.SPLIT
        value = min(value - p.SPLIT_COST, p.BEST_SPLIT_LOG_ODDS)
        least = p.JOINED_LOG_ODDS - p.LOG_ODDS_PER_LETTER * max(
            expansion.length - p.USUAL_LENGTH, 0
        )
    elif found.stem and kind is Kind.INFLECTION:
        value = p.SAME_STEM_LOG_ODDS if is_indic else value - p.BOTH_STEMS_COST
    elif found.stem:
        value -= (
            variant.cost + p.STEM_COST + p.INDIC_STEM_COST * (is_indic and form != variant.word)
        )
        kind = Kind.INFLECTION if kind is Kind.SOUND else kind
    else:
        value -= variant.cost
    if value >= least:
        yield Candidate(text, round(value, 3), kind, is_guess)


def by_rule(
    item: ExpansionInput, expansion: Expansion, lexicon: TrieLexicon
) -> Iterator[Candidate]:
    """Yield the candidates that need no model. The index may not have them."""
    for variant in expansion.variants:
        yield Candidate(variant.word, p.SAME_LOG_ODDS - variant.cost, variant.kind)
    for text in literals_of(item):
        yield Candidate(text, p.SAME_LOG_ODDS, Kind.SPLIT if " " in text else Kind.JOINED)
    word = expansion.word
    if item.may_be_initials and len(word) > 1:
        for script in dict.fromkeys([script_of(word), *lexicon.scripts]):
            names = product(*(names_of(letter, script) for letter in word))
            for row in islice(names, p.MOST_SPELT_OUT):
                yield Candidate(" ".join(row), p.ABBREVIATION_LOG_ODDS, Kind.SPLIT)
    if len(expansion.words) == 1:
        for entry in entries_of(word):
            for text in entry.full + entry.short:
                yield Candidate(text, p.ABBREVIATION_LOG_ODDS, Kind.SHORT_FORM)
        for text in grammar_words.spellings_of(word):
            # Among Latin spellings, take only function words: `men` spells में, but is English too.
            if is_function_word(text) or not text.isascii():
                yield Candidate(text, p.CUSTOMARY_LOG_ODDS, Kind.SOUND)


def as_written(candidates: list[Candidate], word: str) -> Iterator[Candidate]:
    """Yield the candidates, with each alternate (`tshirt=t shirt`) replaced by its indexed text."""
    best = {word: math.inf}
    for each in candidates:
        best[each.text] = max(each.log_odds, best.get(each.text, -math.inf))
    for each in candidates:
        if not is_alternate(each.text):
            yield each
        elif " " not in (text := text_of(each.text)):
            yield each._replace(text=text, log_odds=each.log_odds - p.ALTERNATE_COST)
        # Skip it if one of its words matches as well alone: `johnson` already finds `johnson s`.
        elif all(best.get(part, -math.inf) < each.log_odds for part in text.split()):
            yield each._replace(
                text=text, kind=Kind.SPLIT if each.kind is Kind.SOUND else each.kind
            )
