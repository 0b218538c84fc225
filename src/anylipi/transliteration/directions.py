"""Runs the romanizer, the back-transliterator and the language model on batches of words."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from anylipi.analyzer import LATIN, script_of, written_sounds
from anylipi.transliteration import language_model
from anylipi.transliteration.network import Floats, Network
from anylipi.transliteration.symbols import Symbols, with_gaps
from anylipi.transliteration.transducer import Emissions, Transducer

# A transducer's input: a word as Latin letters or written sounds, and the Indic script involved.
Form = tuple[str, str]

# Bounds the memory that emissions take, at about 15 kB a word.
_WORDS_AT_ONCE = 1024
# Only batches up to this size are cached. Their time goes on reading the network's weights, so each
# call that is saved counts.
_FEW_WORDS = 24


def native_forms(words: Sequence[str]) -> list[Form]:
    """Return the written sounds and the script of repaired Indic words."""
    sounds = written_sounds("\n".join(words)).split("\n")
    return list(zip(sounds, map(script_of, words), strict=False))


class Direction:
    """Runs one transducer, the romanizer or the back-transliterator, with script and language tags.

    `gaps` is true if its input is sounds, in which case `with_gaps` is applied to them.
    """

    def __init__(self, transducer: Transducer, symbols: Symbols, *, gaps: bool) -> None:
        self.transducer = transducer
        self._symbols = symbols
        self._gaps = gaps

    def with_cache(self) -> "Direction":
        """Return a copy that caches small batches. The cache is unbounded and not thread-safe."""
        return _CachedDirection(self.transducer, self._symbols, gaps=self._gaps)

    def emit(self, forms: Sequence[Form], language: str | None) -> Emissions:
        """Return the probability of each chunk at each symbol of each form."""
        words = [with_gaps(*form) if self._gaps else form[0] for form in forms]
        tags = self._symbols.tag_rows([script for _, script in forms], language)
        return self.transducer.emit(words, tags)

    def best(
        self, forms: Sequence[Form], beam: int, language: str | None = None
    ) -> list[dict[str, float]]:
        """Return each form's likeliest outputs, at most `beam`, with their probabilities."""
        results = []
        for start in range(0, len(forms), _WORDS_AT_ONCE):
            emissions = self.emit(forms[start : start + _WORDS_AT_ONCE], language)
            results += self.transducer.best(emissions, beam)
        return results

    def starts_with(
        self, forms: Sequence[Form], prefixes: Sequence[str], language: str | None = None
    ) -> tuple[Floats, Floats]:
        """Return each form's best P(output starts with a prefix), and expected output length."""
        chances, lengths = np.zeros((2, len(forms)), np.float32)
        for start in range(0, len(forms), _WORDS_AT_ONCE):
            batch = slice(start, start + _WORDS_AT_ONCE)
            emissions = self.emit(forms[batch], language)
            found = [self.transducer.starts_with(emissions, prefix) for prefix in prefixes]
            chances[batch], lengths[batch] = np.max(found, 0), self.transducer.lengths(emissions)
        return chances, lengths

    def score(
        self, forms: Sequence[Form], outputs: Sequence[str], language: str | None = None
    ) -> tuple[Floats, Floats]:
        """Return log P(output | form) for each pair, and the same for the form's best path."""
        distinct = list(dict.fromkeys(forms))
        numbers = {form: number for number, form in enumerate(distinct)}
        owners = np.fromiter(map(numbers.__getitem__, forms), np.intp, len(forms))
        scores, peaks = np.empty((2, len(forms)), np.float32)
        for start in range(0, len(distinct), _WORDS_AT_ONCE):
            emissions = self.emit(distinct[start : start + _WORDS_AT_ONCE], language)
            pairs = np.flatnonzero((owners >= start) & (owners < start + _WORDS_AT_ONCE))
            sources = owners[pairs] - start
            targets = list(map(outputs.__getitem__, pairs.tolist()))
            scores[pairs] = self.transducer.score(emissions, sources, targets)
            peaks[pairs] = emissions.peaks()[sources]
        return scores, peaks


class _CachedDirection(Direction):
    def __init__(self, transducer: Transducer, symbols: Symbols, *, gaps: bool) -> None:
        super().__init__(transducer, symbols, gaps=gaps)
        self._tables = defaultdict[str | None, dict[Form, Floats]](dict)

    def emit(self, forms: Sequence[Form], language: str | None) -> Emissions:
        if len(forms) > _FEW_WORDS:
            return super().emit(forms, language)
        tables = self._tables[language]
        if new := [form for form in dict.fromkeys(forms) if form not in tables]:
            tables.update(zip(new, super().emit(new, language).split(), strict=True))
        return Emissions.joined([tables[form] for form in forms])


@dataclass
class Networks:
    """A model's three networks, and the numbering of symbols that they share.

    The romanizer turns sounds into Latin letters, the back-transliterator turns Latin letters into
    sounds, and the language model scores a string of sounds as a word.
    """

    symbols: Symbols
    romanizer: Direction
    back_transliterator: Direction
    language_model: Network

    @classmethod
    def of(
        cls,
        symbols: Symbols,
        romanizer: Transducer,
        back_transliterator: Transducer,
        language_model: Network,
    ) -> "Networks":
        """Build the networks from two transducers and a language model."""
        return cls(
            symbols,
            Direction(romanizer, symbols, gaps=True),
            Direction(back_transliterator, symbols, gaps=False),
            language_model,
        )

    def with_cache(self) -> "Networks":
        """Return a copy whose two transducers cache their small batches."""
        return replace(
            self,
            romanizer=self.romanizer.with_cache(),
            back_transliterator=self.back_transliterator.with_cache(),
        )

    def toward(self, script: str) -> Direction:
        """Return the direction whose output is a word of this script."""
        return self.romanizer if script == LATIN else self.back_transliterator

    def log_probability(self, forms: Sequence[Form], language: str | None = None) -> Floats:
        """Return the language model's log-probability of each form's sounds."""
        tags = self.symbols.tag_rows([script for _, script in forms], language)
        words = [sounds for sounds, _ in forms]
        return language_model.log_probability(
            self.language_model, self.symbols.alphabet, words, tags
        )
