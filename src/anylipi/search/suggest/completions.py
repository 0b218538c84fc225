"""Ranks the completions of a half-typed word, for autocomplete."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Container, Mapping, Sequence

from anylipi.analyzer import LANGUAGES, LATIN, keys_of, script_of, stems
from anylipi.search.parameters import SUGGESTION_BAR
from anylipi.search.planning.prefixes import Fit, Prefix
from anylipi.search.suggest import parameters as p
from anylipi.transliteration.listed import PRINTED, are_listed

# The field and the repaired words of each text in a document.
FieldWords = list[tuple[str, list[str]]]


def completion_values(
    prefix: Prefix, fits: Mapping[str, Fit], language: str | None
) -> dict[str, float]:
    """Return how useful each word is as a suggestion, apart from its document frequency.

    A word gains for its fit, for the keystrokes that it saves, and for being in a word list.
    """
    listed, typed = _in_word_lists(fits, language), prefix.letters
    return {
        word: fit.share
        * min(max(fit.letters - typed, p.LEAST_SAVED), p.MOST_SAVED) ** 2
        * p.LONG_WORD_SHARE ** max(fit.letters - max(2 * typed + 1, p.ALWAYS_SHORT), 0)
        * (p.IN_USE_FACTOR if word in listed else 1)
        for word, fit in fits.items()
        if prefix.reaches(fit, SUGGESTION_BAR)
    }


def rank_completions(
    fits: Mapping[str, Fit], values: Mapping[str, float], counts: Mapping[str, float]
) -> list[str]:
    """Rank the words with `values` and `counts`, dropping those that fit far worse than the best.

    `values` and document frequency choose the first few. Those are then ordered by how likely each
    is to be the intended word.
    """
    counts = {word: count for word, count in counts.items() if word in values}
    least = p.FIT_WINDOW * max((fits[word].share for word in counts), default=0)
    scores = {w: n**p.COUNT_POWER * values[w] for w, n in counts.items() if fits[w].share > least}

    def in_order() -> list[str]:
        return sorted(scores, key=lambda word: (-scores[word], len(word), word))

    repeats, words = Counter[str](), in_order()
    for word, key in zip(words, *keys_of(words, "fine"), strict=True):
        scores[word] *= p.REPEAT_SHARE ** repeats[key]
        repeats[key] += 1
    words = in_order()
    first = _with_stems(words[: p.DEFAULT_SUGGESTIONS], scores)
    first.sort(key=lambda word: -fits[word].share * counts[word])
    return first + [word for word in words if word not in first]


def _with_stems(words: list[str], known: Container[str]) -> list[str]:
    """Where several inflections appear without their stem, replace the last with the stem."""
    forms = defaultdict[str, list[int]](list)
    for position, word in enumerate(words):
        if bare := [stem for stem in stems(word) if stem in known and stem not in words]:
            forms[bare[0]].append(position)
    replaced = {positions[-1]: stem for stem, positions in forms.items() if len(positions) > 1}
    return [replaced.get(position, word) for position, word in enumerate(words)]


def completions_in_documents(
    prefix: Prefix,
    rows: Sequence[FieldWords],
    previous: Collection[str],
    weigh: Callable[[str], float],
) -> tuple[dict[str, Fit], dict[str, float]]:
    """Find completions in sampled documents. Return their fits and weighted document counts.

    `previous` are the terms of the query word before the prefix. A completion that follows one of
    them counts for much more. `weigh` gives what a document counts for in each field.
    """
    unknown = list(
        {word for texts in rows for _, words in texts for word in words} - {*prefix.fits}
    )
    (keys,) = keys_of(unknown, "fine")
    starting = (
        w
        for w, key in zip(unknown, keys, strict=True)
        if key.startswith(prefix.key) or w.startswith(prefix.word)
    )
    fits, counts = prefix.fits | prefix.fitted(sorted(starting)), defaultdict[str, float](float)
    for texts in rows:
        here: dict[str, float] = {}
        for field, words in texts:
            for at, word in enumerate(words):
                if word in fits:
                    is_next = at and words[at - 1] in previous
                    count = weigh(field) * (p.ADJACENT_FACTOR if is_next else 1)
                    here[word] = max(here.get(word, 0), count)
        for word, count in here.items():
            counts[word] += count
    return {word: fits[word] for word in counts}, counts


def _in_word_lists(words: Collection[str], language: str | None) -> set[str]:
    """Return the words that are in a language's word list. The others are often misspelt."""
    by_script = defaultdict[str, list[str]](list)
    for word in words:
        by_script[script_of(word)].append(word)
    found = set()
    for script, some in by_script.items():
        codes = [code for code, each in LANGUAGES.items() if each.script == script]
        for name in [PRINTED] if script == LATIN else [language] if language in codes else codes:
            found |= {
                word for word, is_in in zip(some, are_listed(some, name), strict=True) if is_in
            }
    return found
