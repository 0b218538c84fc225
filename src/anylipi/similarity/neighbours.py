"""Candidate generation for `Lexicon`: picks the few words of a long list that are worth scoring."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from rapidfuzz import fuzz, process

from anylipi.analyzer import LATIN, SOUNDS, keys_of, plain_latin
from anylipi.analyzer.sounds import column
from anylipi.corrector import within_one_edit
from anylipi.similarity.speech import spoken, spoken_lines

_MODIFIED = column("modified")
# The alphabet of coarse keys. A key starts with `a` if the word has no firm first consonant.
_CLASSES = sorted({sound.coarse or "a" for sound in SOUNDS.values()})


class Neighbours:
    """Two indexes over the repaired words of one script, each built when it is first used."""

    def __init__(self, words: Sequence[str], script: str) -> None:
        self._words = words
        self._script = script

    def sounding_like(self, word: str, limit: int) -> list[str]:
        """Return the closest words whose consonant skeleton is within an edit of this one's."""
        [skeleton], [fine] = keys_of([word], "coarse", "fine")
        candidates: dict[str, str] = {}
        for key in dict.fromkeys([skeleton, *within_one_edit(skeleton, _CLASSES)]):
            candidates.update(self._by_skeleton.get(key, ()))
        closest = process.extract(fine, candidates, scorer=fuzz.ratio, limit=limit)
        # A difference in voicing ranks a word low by its fine key, so equal skeletons get a quota.
        same = self._by_skeleton.get(skeleton, {})
        closest += process.extract(fine, same, scorer=fuzz.ratio, limit=limit // 4)
        return [found for _, _, found in closest]

    def ending_like(self, word: str, limit: int) -> list[str]:
        """Return the words that share the longest endings with this one."""
        position = bisect_left(self._by_ending, (spoken(word).translate(_MODIFIED)[::-1], ""))
        start = max(0, position - limit // 2)
        return [found for _, found in self._by_ending[start : start + limit]]

    @cached_property
    def _by_skeleton(self) -> dict[str, dict[str, str]]:
        index: defaultdict[str, dict[str, str]] = defaultdict(dict)
        keys = keys_of(self._words, "coarse", "fine")
        for word, skeleton, fine in zip(self._words, *keys, strict=True):
            index[skeleton][word] = fine
        return index

    @cached_property
    def _by_ending(self) -> list[tuple[str, str]]:
        words = map(plain_latin, self._words) if self._script == LATIN else self._words
        lines = spoken_lines("\n".join(words), self._script).translate(_MODIFIED).split("\n")
        return sorted((line[::-1], word) for line, word in zip(lines, self._words, strict=True))
