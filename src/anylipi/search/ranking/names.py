"""Finds personal names in a query, so that initials and full names can match each other.

`R K Sharma` should find रमेश कुमार शर्मा, and `Ramesh Sharma` should find R. Sharma. Two terms:

- stand-in: what a document has instead of a query word: a name for an initial, or the reverse.
- anchor: a term of another word of the name, here शर्मा or `sharma`.

A stand-in alone would match far too much. So it counts only near an anchor, and only in Latin
letters or an anchor's script. `name_clauses` builds the query DSL.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from anylipi.analyzer import LATIN, script_of
from anylipi.names import initials
from anylipi.names.initials import Letters
from anylipi.search import parameters as p
from anylipi.search.parsing.function_words import is_function_word
from anylipi.search.parsing.parse import QueryWord, Role
from anylipi.search.ranking.terms import Term, WeightedQuery


class StandIn(NamedTuple):
    """What may fill one position: one of `words`, or a name that begins with one of `starts`."""

    words: tuple[str, ...]
    starts: tuple[str, ...] = ()

    def accepts(self, word: str) -> bool:
        """Say whether a repaired word can fill this position."""
        return word in self.words or (word[0] in self.starts and not initials.named_by(word))


class QueryName:
    """A run of query words that may be a name. `full` are those that are not initials or titles."""

    def __init__(self, query: WeightedQuery, words: Sequence[QueryWord]) -> None:
        self._query, self.words = query, words
        self.full = [each for each in words if each.role is Role.CONTENT and not each.letters]
        # A document may have a middle name that the query lacks.
        self.slop = len(words) - 1
        self._is_whole = len(query.parsed.wanted()) <= p.MOST_NAME_WORDS
        self._known: dict[tuple[QueryWord, str], tuple[set[str], list[StandIn]]] = {}

    def anchors(self, words: Collection[QueryWord], field: str) -> list[Term]:
        """Return the anchors for these words in a field: their best terms in each script."""
        visible, found = self._query.statistics.visible, list[Term]()
        for each in words:
            terms = self._query.words[each.word].hit_terms() + self._query.joined(each.word)
            there = sorted((t for t in terms if field in visible.get(t.text, ())), key=_script)
            for _, group in groupby(there, _script):
                found += list(group)[: p.MOST_ANCHORS]
        return found

    def others(self, word: QueryWord) -> list[QueryWord]:
        """Return the name's other full words, whose terms anchor a stand-in for this one."""
        return [each for each in self.full if each.word != word.word]

    def stand_ins(self, word: QueryWord, anchors: list[Term], rare: bool = False) -> list[StandIn]:
        """Return a word's stand-ins in the anchors' scripts, one per position: two for `RK`.

        `rare` adds unusual readings of an initial, such as B for विकास.
        """
        if not anchors or word.role is Role.TITLE:
            return []
        scripts = dict.fromkeys([LATIN, *map(_script, anchors)])
        if word.letters:
            return [self._for_letters(each, scripts, rare) for each in word.letters]
        spelling = self._query.words[word.word].spelling
        if not (spelling and self._is_whole):
            return []
        words = initials.all_names(initials.first_letters(word.word).usual, scripts)
        syllables = (each for s in scripts for each in initials.first_syllables(spelling, s))
        words += [each for each in syllables if not is_function_word(each)]
        return [StandIn(tuple(dict.fromkeys(words)))] if words else []

    def _for_letters(self, letters: Letters, scripts: Collection[str], rare: bool) -> StandIn:
        wanted = letters.usual + letters.rare * rare
        by_start = wanted if self._query.has_first_characters else ""
        starts = initials.all_first_characters(by_start, scripts, rare)
        return StandIn(tuple(initials.all_names(wanted, scripts)), tuple(starts))

    def find_stand_ins(
        self,
        field: str,
        words: Sequence[str],
        is_free: Callable[[int], bool],
        found: Collection[str],
    ) -> Iterator[tuple[QueryWord, range]]:
        """Yield each query word that has a stand-in among a text's `words`, with its positions.

        `is_free` says whether a position may hold a stand-in. Query words in `found` are skipped.
        """
        used = set[int]()
        for word in (each for each in self.words if each.word not in found):
            firsts, row = self._anchors_and_stand_ins(word, field)
            there = [at for at, each in enumerate(words) if each in firsts] if row else []
            reach, last = self.slop + len(row), len(words) - len(row)
            for start in sorted({n for at in there for n in range(at - reach, at + self.slop + 2)}):
                if 0 <= start <= last and row[0].accepts(words[start]):
                    span = range(start, start + len(row))
                    fits = (each.accepts(words[at]) for each, at in zip(row, span, strict=True))
                    if all(fits) and used.isdisjoint(span) and all(map(is_free, span)):
                        used.update(span)
                        yield word, span
                        break

    def _anchors_and_stand_ins(self, word: QueryWord, field: str) -> tuple[set[str], list[StandIn]]:
        """Return the first word of each anchor, and the stand-ins. Cached, as every hit asks."""
        if (word, field) not in self._known:
            anchors = self.anchors(self.others(word), field)
            firsts = {term.text.split()[0] for term in anchors}
            self._known[word, field] = firsts, self.stand_ins(word, anchors, word.is_initial)
        return self._known[word, field]

    def runs(self) -> Iterator[tuple[Sequence[QueryWord], list[QueryWord]]]:
        """Yield each run of words that stand-ins may replace as a whole, with its anchor words.

        For `Ramesh Kumar Sharma`, one run is `Ramesh Kumar`, anchored by `Sharma`.
        """
        words = [each for each in self.words if each.role is not Role.TITLE]
        for are_letters, group in groupby(words, lambda each: bool(each.letters)):
            if are_letters:
                yield list(group), self.full
        # The surname is at either end.
        for row, last in ((words[:-1], words[-1]), (words[1:], words[0])):
            if len(row) > 1 and last in self.full and any(each in self.full for each in row):
                yield row, [last]


def names_in(query: WeightedQuery) -> list[QueryName]:
    """Return the runs of query words that may be names."""
    names = []
    for run in () if query.parsed.is_text else query.parsed.runs:
        # A function word breaks a name, unless it is at an end and may be an initial, as के is K.
        inside = [
            each.role is not Role.FUNCTION or (bool(each.letters) and each in (run[0], run[-1]))
            for each in run
        ]
        for is_name, group in groupby(zip(run, inside, strict=True), lambda pair: pair[1]):
            words = [each for each, _ in group]
            if is_name and 1 < len(words) <= p.MOST_NAME_WORDS:
                names.append(QueryName(query, words))
    return [name for name in names if name.full]


def stand_in_share(word: QueryWord) -> float:
    """Return the multiplier of a word's value when a stand-in matches it."""
    if not word.letters:
        return p.INITIAL_FOR_NAME_SHARE
    share = p.NAME_FOR_INITIAL_SHARE * len(word.letters)
    return share if word.are_initials else share * p.DOUBTFUL_INITIAL_SHARE


def _script(term: Term) -> str:
    return script_of(term.text)
