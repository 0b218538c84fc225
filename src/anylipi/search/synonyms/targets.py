"""Expands the target phrases of synonym rules to the spellings that the index has.

The target `lal mirch` becomes the candidates `lal mirch` and लाल मिर्च.
"""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from itertools import islice, product

from anylipi.analyzer import script_of
from anylipi.analyzer.scripts import COMMON
from anylipi.lexicon.words import TrieLexicon
from anylipi.names.compounds import may_be_joined
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.parameters import SAME_LOG_ODDS
from anylipi.search.planning.expander import Expander
from anylipi.search.planning.plan import Candidate, Expansion, Kind, Words
from anylipi.search.planning.variants import ExpansionInput
from anylipi.search.synonyms import parameters as p

_SPELLINGS = (Kind.SOUND, Kind.INFLECTION, Kind.JOINED)


def synonym_candidates(
    triggered: Sequence[Mapping[Words, Sequence[str]]],
    expander: Expander,
    lexicon: TrieLexicon,
    known: KnownPairs,
) -> list[dict[Words, list[Candidate]]]:
    """Convert each query's `{query words: target phrases}` to `{query words: candidates}`."""
    inputs = [_inputs(t for targets in each.values() for t in targets) for each in triggered]
    found = expander.expand({item: None for row in inputs for item in row}, lexicon)
    indexed = lexicon.counts({text for each in found.values() for text in each.texts()})

    def allowed(words: Words, targets: Sequence[str], row: list[ExpansionInput]) -> list[Candidate]:
        own = {item.words: found[item] for item in row}
        candidates = (each for target in targets for each in _candidates(target, own, indexed))
        return [each for each in candidates if not known.bars("".join(words), each.text)]

    return [
        {words: allowed(words, targets, row) for words, targets in each.items()}
        for each, row in zip(triggered, inputs, strict=True)
    ]


def _inputs(targets: Iterable[str]) -> list[ExpansionInput]:
    """Return the target words to expand for one query. Those past the limit match only exactly."""
    rows = [tuple(target.split()) for target in targets]
    words = [(word,) for row in rows for word in row]
    compounds = [row for row in rows if len(row) == 2 and may_be_joined(row)]
    wanted = islice(dict.fromkeys(words + compounds), p.MOST_SYNONYM_WORDS)
    return [ExpansionInput(each, is_typed=False) for each in wanted]


def _candidates(
    target: str, expansions: Mapping[Words, Expansion], indexed: Container[str]
) -> Iterator[Candidate]:
    """Yield a target as it is written, and as the `indexed` words spell it."""

    def spellings(words: Words, least: float) -> dict[str, float]:
        found = expansions[words].candidates if words in expansions else ()
        best = {"".join(words): SAME_LOG_ODDS}
        for text, _, kind, confidence in sorted(found, key=lambda each: -each.confidence):
            if kind in _SPELLINGS and text in indexed and confidence >= least:
                best.setdefault(text, confidence)
        return best

    row = tuple(target.split())
    found = spellings(row, p.SYNONYM_ALONE_LOG_ODDS) if len(row) <= 2 else {}
    if len(row) > 1:
        found[target] = SAME_LOG_ODDS
        found |= _phrase_spellings([spellings((word,), p.SYNONYM_WORD_LOG_ODDS) for word in row])
    low, high = p.SYNONYM_LOG_ODDS
    return (
        Candidate.by_rule(text, min(max(x, low), high), Kind.KNOWN_PAIR)
        for text, x in found.items()
    )


def _phrase_spellings(choices: list[dict[str, float]]) -> dict[str, float]:
    """Return the likeliest spellings of a phrase. Each is in one script, apart from numbers."""
    rows: dict[str, float] = {}
    for script in dict.fromkeys(script_of(word) for each in choices for word in each):
        ours = [[w for w in each if script_of(w) in (script, COMMON)] for each in choices]
        beam: list[tuple[float, Words]] = [(0.0, ())]
        for words, log_odds in zip(ours, choices, strict=True):
            grown = ((x + log_odds[w], (*row, w)) for (x, row), w in product(beam, words))
            beam = sorted(grown, reverse=True)[: p.MOST_SYNONYM_ROWS]
        rows |= {" ".join(row): total / len(row) for total, row in beam}
    return rows
