"""Finds the candidates of query words, and caches them.

A cached word remembers which segments of the lexicon it has seen. After a write, only the new
segment is walked for it.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from anylipi.analyzer import keys_of
from anylipi.cache import Cache
from anylipi.lexicon.words import TrieLexicon
from anylipi.names.compounds import ABDUL_WORDS, after_abdul, may_be_joined
from anylipi.search import parameters as p
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.parsing.function_words import is_function_word
from anylipi.search.planning import candidates, typos
from anylipi.search.planning.plan import Candidate, Expansion, Kind, Variant
from anylipi.search.planning.variants import ExpansionInput, variants_of
from anylipi.transliteration import Model, readable
from anylipi.transliteration.commonness import commonness_of

Expansions = dict[ExpansionInput, Expansion]


class _CachedWord(NamedTuple):
    expansion: Expansion
    segments: frozenset[int] | None = None


class Expander:
    """Expands words with one model and one set of known pairs. Safe to share between threads."""

    def __init__(self, model: Model, language: str | None, known: KnownPairs) -> None:
        self.cache = Cache[tuple[ExpansionInput, bool], _CachedWord](
            p.CACHED_CANDIDATES, lambda word: 10 + len(word.expansion.candidates)
        )
        self._model, self._language, self._known = model, language, known

    def expand(
        self, inputs: Collection[ExpansionInput], lexicon: TrieLexicon, is_deep: bool = False
    ) -> Expansions:
        """Return each input's expansion. Those of a deep walk have only guesses."""
        model, segments = self._model.with_cache(), frozenset(x.id for x in lexicon.segments)
        words = {item: word for item in inputs if (word := self.cache.get((item, is_deep)))}
        new = [item for item in inputs if item not in words]
        words.update(zip(new, map(_CachedWord, self._bare(new, model, is_deep)), strict=True))
        due = defaultdict[frozenset[int], list[ExpansionInput]](list)
        for item, word in words.items():
            if word.segments is None or not segments <= word.segments:
                due[word.segments or frozenset()].append(item)
        for seen, items in due.items():
            unseen = TrieLexicon(tuple(each for each in lexicon.segments if each.id not in seen))
            rows = [(item, words[item].expansion) for item in items]
            walk = unseen, model, self._language, is_deep
            typed = [expansion for item, expansion in rows if item.is_typed]
            mistakes = iter(typos.mistakes(typed, *walk))
            for (item, old), found in zip(rows, candidates.by_sound(rows, *walk), strict=True):
                found += next(mistakes) if item.is_typed else []
                found += [] if is_deep else candidates.by_rule(item, old, lexicon)
                found += (
                    self._after_abdul(old.word, lexicon) if item.is_typed and not is_deep else []
                )
                words[item] = word = _CachedWord(self._with(old, found), segments)
                self.cache.put((item, is_deep), word)
        return {item: words[item].expansion for item in inputs}

    def _after_abdul(self, word: str, lexicon: TrieLexicon) -> list[Candidate]:
        """Return the splits of a name such as عبدالستار, whose letters do not show their sounds."""
        if not (rest := after_abdul(word)):
            return []
        parts = [ExpansionInput((each,), is_typed=False) for each in (ABDUL_WORDS[0], rest)]
        found = self.expand(parts, lexicon)
        firsts, seconds = (found[each].texts(p.JOINED_LOG_ODDS) for each in parts)
        rows = filter(may_be_joined, product([*ABDUL_WORDS, *firsts], seconds))
        return [
            Candidate.by_rule(" ".join(row), p.ABBREVIATION_LOG_ODDS, Kind.SPLIT) for row in rows
        ]

    def _bare(
        self, inputs: list[ExpansionInput], model: Model, is_deep: bool
    ) -> Iterator[Expansion]:
        """Yield the expansions with no candidates yet."""
        words = ["".join(item.words) for item in inputs]
        plain = [form for word in words if is_deep and (form := readable(word))]
        plausibility = (
            dict(zip(plain, model.plausibility(plain).tolist(), strict=True)) if plain else {}
        )
        commonness = commonness_of(plain) if plain else {}
        for item, word, iso, key in zip(
            inputs, words, *keys_of(words, "modified_iso", "fine"), strict=True
        ):
            partners = (
                self._known.partners(word, model, self._language) if len(item.words) == 1 else []
            )
            variants = [
                *variants_of(item),
                *(Variant(x, Kind.KNOWN_PAIR, 0, True) for x in partners),
            ]
            form = readable(word)
            listed = bool(commonness.get(form))
            yield Expansion(
                item.words, iso, key, variants, plausibility.get(form, 0.0), is_listed=listed
            )

    def _with(self, expansion: Expansion, new: list[Candidate]) -> Expansion:
        """Add candidates, except the word itself, weak function words and those of a never-pair."""
        others = [
            each
            for each in candidates.as_written(new, expansion.word)
            if (each.text,) != expansion.words
            and not (each.kind is Kind.COMPOUND and "compounds" in self._known.off)
            and (each.log_odds >= p.LOWEST_FUNCTION_LOG_ODDS or not is_function_word(each.text))
        ]
        allowed = [each for each in others if not self._known.bars(expansion.word, each.text)]
        best: dict[tuple[str, Kind], Candidate] = {}
        for each in sorted([*expansion.candidates, *allowed], key=lambda x: (-x.log_odds, x)):
            first = best.setdefault((each.text, each.kind), each)
            if each.confidence > first.confidence:
                best[each.text, each.kind] = first._replace(confidence=each.confidence)
        is_barred = expansion.is_barred or len(allowed) < len(others)
        return replace(expansion, candidates=tuple(best.values()), is_barred=is_barred)
