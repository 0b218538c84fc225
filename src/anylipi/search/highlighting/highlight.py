"""Highlights hits: finds a query's terms in a document's text, marks them and explains each.

This runs in Python, since the cluster matched derived fields and not the original text. For
`meenakshi mandir`, a hit gets `<mark>मीनाक्षी</mark> <mark>मंदिर</mark>` and a `Match` for each
word.

A credible match of a content word is always marked. A guess, a function word or a single letter
would often be noise, so it is marked only in two cases: it is next to a match of its neighbour in
the query, or the document would not be a hit without it.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress, count, islice, pairwise
from typing import Any, NamedTuple

from anylipi.analyzer import Token
from anylipi.cancellation import checkpoint
from anylipi.mappings.fields import ROOT, is_passage, texts_of
from anylipi.mappings.metadata import IndexMetadata
from anylipi.names.parts import is_dotted_in
from anylipi.search.highlighting.excerpts import Excerpter
from anylipi.search.highlighting.fragments import fragments
from anylipi.search.highlighting.stored_keys import KeyMatcher, KeyMatchers
from anylipi.search.highlighting.texts import as_indexed, font_in
from anylipi.search.hits import Hit, Match
from anylipi.search.parameters import MOST_SEGMENTATIONS, SHORTEST_MARKED_ROW
from anylipi.search.parsing.function_words import is_function_word
from anylipi.search.parsing.parse import QueryWord, Role
from anylipi.search.planning.plan import Kind, Words
from anylipi.search.planning.typos import MISTAKES
from anylipi.search.ranking.names import names_in, stand_in_share
from anylipi.search.ranking.terms import Grade, Term, WeightedQuery


class _Occurrence(NamedTuple):
    """A `term` of the query's `words`, found in a text at token positions `start` to `end`."""

    words: Words
    term: Term
    start: int
    end: int


class _FieldText(NamedTuple):
    field: str
    text: str
    tokens: list[Token]
    occurrences: list[_Occurrence]


class Highlighter:
    """Converts the cluster's raw hits for one query to highlighted `Hit`s."""

    def __init__(self, metadata: IndexMetadata, query: WeightedQuery) -> None:
        self._metadata, self._query = metadata, query
        # If a word occurs in several roles, the content role sorts last and so wins.
        wanted = sorted(query.parsed.wanted(), key=lambda each: each.role is Role.CONTENT)
        self._typed: dict[str, QueryWord] = {each.word: each for each in wanted}
        self._loose = {each.word for run in query.parsed.runs for each in run}
        self._neighbours = {(a.word, b.word) for run in query.parsed.runs for a, b in pairwise(run)}
        self._names = names_in(query)
        terms = {(word,): each.terms for word, each in query.words.items()} | query.joins
        terms = {words: found for words, found in terms.items() if self._typed.keys() >= {*words}}
        self._as_typed = {words: " ".join(self._typed[w].text for w in words) for words in terms}
        self._idfs = {words: self._idfs_of(words) for words in terms}
        self._by_first_word = defaultdict[str, list[tuple[Words, Term]]](list)
        for words, found in terms.items():
            for term in [*found, *self._sharing_terms(found)]:
                self._by_first_word[term.text.partition(" ")[0]].append((words, term))

    def _sharing_terms(self, terms: list[Term]) -> Iterator[Term]:
        """Yield the other words that these match, since an attached field's analyzer stems them."""
        if rewriter := self._query.rewriter:
            seen = {term.text for term in terms}
            for term in (each for each in terms if each.grade > Grade.CONTEXT):
                for field in self._query.fields_with(term):
                    new = [x for x in rewriter.table.sharing(field, term.text) if x not in seen]
                    seen.update(new)
                    yield from (term._replace(text=word, kind=Kind.INFLECTION) for word in new)

    def __call__(self, hits: Iterable[Mapping[str, Any]]) -> list[Hit]:
        """Return a page's hits with their highlights, and without their derived fields."""
        excerpter, matchers = Excerpter(self._query), KeyMatchers(self._query)
        return [self._highlighted(hit, excerpter, matchers) for hit in hits]

    def _highlighted(
        self, hit: Mapping[str, Any], excerpter: Excerpter, matchers: KeyMatchers
    ) -> Hit:
        source = dict(hit.get("_source", {}))
        texts, decoded = self._texts(source, source.pop(ROOT, {}), excerpter, matchers)
        found = [each for text in texts for each in text.occurrences]
        needed = self._needed(found)
        is_bare = not needed and not any(map(self._is_always_marked, found))
        is_whole = is_passage(source, self._metadata.id_field)
        highlights: dict[str, list[str]] = {}
        matches: dict[Match, None] = {}
        chosen = [self._marked(each.occurrences, needed, is_bare) for each in texts]
        if self._query.rewriter and not any(chosen):
            # An attached field may match a phrase whose words do not stand as they were typed.
            chosen = [list(filter(self._is_always_marked, each.occurrences)) for each in texts]
        for (field, text, tokens, _), marked in zip(texts, chosen, strict=True):
            marks: dict[Token, dict[str, float]] = {}
            for words, term, start, end in self._with_stand_ins(marked, field, text, tokens):
                typed, idfs = self._as_typed[words], self._idfs[words]
                explanation = (field, term.kind.tier, str(term.kind), round(term.weight, 3))
                is_guess = term.grade is not Grade.CREDIBLE
                for token in tokens[start:end]:
                    matches[Match(typed, token.text, *explanation, is_guess)] = None
                    marks[token] = marks.get(token, {}) | idfs
            if marks:
                highlights.setdefault(field, []).extend(fragments(text, marks, is_whole))
        return Hit(hit["_id"], hit.get("_score") or 0.0, source, highlights, [*matches], decoded)

    def _texts(
        self,
        source: dict[str, Any],
        derived: Mapping[str, Any],
        excerpter: Excerpter,
        matchers: KeyMatchers,
    ) -> tuple[list[_FieldText], dict[str, list[str]]]:
        """Return the texts to mark, and the fields that were decoded from a legacy font."""
        query, metadata = self._query, self._metadata
        stored = texts_of(source, metadata.fields, metadata.id_field)
        # The owner's analyzer reads an attached field, and it knows no fonts.
        font = None if query.rewriter and not derived else font_in(derived, stored)
        found, decoded = list[_FieldText](), dict[str, list[str]]()
        for field in (each for each in stored if font or each in query.fields):
            texts, tokenize = as_indexed(stored[field], font, derived, field, metadata.format)
            if font and list(texts) != stored[field]:
                decoded[field] = list(texts)
            keys = matchers.of(derived, field)
            for text in excerpter(texts, tokenize, keys) if field in query.fields else ():
                checkpoint()
                if tokens := tokenize(text):
                    occurrences = self._occurrences([token.word for token in tokens], keys)
                    found.append(_FieldText(field, text, tokens, occurrences))
        return found, decoded

    def _occurrences(self, words: list[str], keys: KeyMatcher) -> list[_Occurrence]:
        """Return the occurrences of terms, and then those of key terms where no term stands."""
        found = list(self._by_terms(words))
        if matched := keys.matches(set(words)):
            taken = {(each.words, each.start) for each in found if each.term.grade > Grade.CONTEXT}
            found += [
                _Occurrence((typed,), term, at, at + 1)
                for at, word in enumerate(words)
                for typed, term in matched.get(word, {}).items()
                if ((typed,), at) not in taken
            ]
        return found

    def _by_terms(self, words: list[str]) -> Iterator[_Occurrence]:
        for start in compress(count(), map(self._by_first_word.__contains__, words)):
            for query_words, term in self._by_first_word[words[start]]:
                row = term.text.split()
                if words[start : start + len(row)] == row:
                    yield _Occurrence(query_words, term, start, start + len(row))

    def _is_always_marked(self, occurrence: _Occurrence) -> bool:
        """Say whether an occurrence is marked wherever it stands.

        That includes a guessed typo or completion, which exists only if nothing better matched.
        """
        words, term, _, _ = occurrence
        is_mistake = term.kind in (*MISTAKES, Kind.PREFIX) and term.grade is Grade.GUESS
        is_content = len(words) > 1 or self._typed[words[0]].role is Role.CONTENT
        return is_content and (term.grade is Grade.CREDIBLE or is_mistake)

    def _needed(self, occurrences: list[_Occurrence]) -> dict[Words, Grade]:
        """Return the words that the hit depends on but that match only weakly, with best grades."""
        sure = {word for each in occurrences if self._is_always_marked(each) for word in each.words}
        needed: dict[Words, Grade] = {}
        for words, term, _, _ in occurrences:
            typed = self._typed[words[0]]
            makes_the_hit = not sure and typed.role is Role.CONTENT and term.grade is Grade.GUESS
            if words[0] not in sure and (makes_the_hit or self._query.requires(typed)):
                needed[words] = max(term.grade, needed.get(words, Grade.CONTEXT))
        return needed

    def _marked(
        self, found: list[_Occurrence], needed: dict[Words, Grade], is_bare: bool
    ) -> list[_Occurrence]:
        """Choose the occurrences to mark. `is_bare` means the hit has no content word to mark."""
        starting = defaultdict[int, list[_Occurrence]](list)
        for each in found:
            starting[each.start].append(each)
        loose = [each for each in found if self._loose.issuperset(each.words)]
        marked = {
            x for x in loose if self._is_always_marked(x) or x.term.grade is needed.get(x.words)
        }
        for row in self._adjacent_runs([each for each in loose if each.term.grade > Grade.CONTEXT]):
            has_content = any(self._idfs[each.words] for each in row)
            if has_content or is_bare or len(row) >= SHORTEST_MARKED_ROW:
                marked.update(row)
        for phrase in self._query.parsed.phrases:
            readings = self._query.segmentations([each.word for each in phrase])
            for rows in islice(readings, MOST_SEGMENTATIONS):
                for start in list(starting):
                    marked.update(_phrase_at(starting, start, rows))
        return self._in_query_order(each for each in found if each in marked)

    def _with_stand_ins(
        self, marked: list[_Occurrence], field: str, text: str, tokens: list[Token]
    ) -> list[_Occurrence]:
        """Add the initials that match the query's full names, and the names that match initials."""
        found = {word for each in marked for word in each.words}
        if not marked or all(each.word in found for name in self._names for each in name.words):
            return marked
        words = [t.word for t in tokens]
        taken = {at for each in marked for at in range(each.start, each.end)}

        def is_free(at: int) -> bool:
            return at not in taken and not _is_plain_function_word(text, tokens[at])

        for name in self._names:
            for word, span in name.find_stand_ins(field, words, is_free, found):
                term = Term("", stand_in_share(word), Kind.INITIALS, Grade.CONTEXT, 0)
                marked = [*marked, _Occurrence((word.word,), term, span.start, span.stop)]
        return self._in_query_order(marked)

    def _in_query_order(self, occurrences: Iterable[_Occurrence]) -> list[_Occurrence]:
        order = list(self._query.words).index
        return sorted(occurrences, key=lambda each: order(each.words[0]))

    def _adjacent_runs(self, occurrences: list[_Occurrence]) -> Iterator[list[_Occurrence]]:
        """Yield runs of adjacent occurrences whose words are adjacent in the query too.

        A long run comes as overlapping windows of at most `SHORTEST_MARKED_ROW` occurrences.
        """
        ending = defaultdict[int, dict[_Occurrence, list[_Occurrence]]](dict)
        for each in sorted(occurrences, key=lambda each: each.start):
            rows = [
                [*row[1 - SHORTEST_MARKED_ROW :], each]
                for last, row in ending[each.start].items()
                if (last.words[-1], each.words[0]) in self._neighbours
            ]
            ending[each.end][each] = max(rows, key=len, default=[each])
            yield from rows

    def _idfs_of(self, words: Words) -> dict[str, float]:
        """Return the IDF of each content word among these, by which fragments are ranked."""
        content = (word for word in words if self._typed[word].role is Role.CONTENT)
        return {word: self._query.words[word].idf for word in content}


def _is_plain_function_word(text: str, token: Token) -> bool:
    """Say whether a token is a plain function word. With a dot or in capitals it is an initial."""
    return is_function_word(token.word) and not (is_dotted_in(text, token) or token.text.isupper())


def _phrase_at(
    starting: Mapping[int, list[_Occurrence]], start: int, rows: Sequence[Words]
) -> list[_Occurrence]:
    """Return consecutive occurrences of a phrase's words from `start`, or none if any is absent."""
    found = []
    for words in rows:
        here = [each for each in starting.get(start, ()) if each.words == words]
        if not here:
            return []
        found.append(max(here, key=lambda each: each.end))
        start = found[-1].end
    return found
