"""Plans queries. Those of a batch share their walks of the lexicon and their calls of the model."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial

from anylipi.analyzer import tokenize
from anylipi.cluster import Cluster
from anylipi.conventions.by_sound import SoundFinder
from anylipi.fonts import decoded, font_of
from anylipi.mappings.fields import Derived
from anylipi.mappings.metadata import has_word_pages
from anylipi.mappings.vocabulary import ANY_WORD
from anylipi.search.dsl import Filters
from anylipi.search.known_pairs import KnownPairs, tables_of
from anylipi.search.own_fields.rewriter import Rewriter, rewriter_of
from anylipi.search.own_fields.typed import as_typed
from anylipi.search.parameters import CACHED_PREFIXES, MOST_FIELDS, MOST_NAME_WORDS
from anylipi.search.parsing.parse import ParsedQuery, QueryWord, Role, parse
from anylipi.search.planning.counter import DocumentCounter, estimated
from anylipi.search.planning.expander import Expander
from anylipi.search.planning.keys import keys_for
from anylipi.search.planning.plan import (
    Candidate,
    Expansion,
    Frequencies,
    Keys,
    Plan,
    Statistics,
    Words,
)
from anylipi.search.planning.prefixes import Prefix, unfinished_words
from anylipi.search.planning.variants import ExpansionInput, expansion_inputs
from anylipi.search.ranking.relatives import markers
from anylipi.search.synonyms.conventions import conventional
from anylipi.search.synonyms.finder import SynonymFinder
from anylipi.search.synonyms.targets import Slot, synonym_candidates
from anylipi.search.views import IndexView
from anylipi.search.vocabulary import VocabularyState
from anylipi.transliteration import Model, readable


class Planner:
    """Plans queries for one view and one state of its vocabulary. Safe to share between threads.

    It keeps the caches of an `earlier` planner, which must have the same view and model.
    """

    def __init__(
        self,
        cluster: Cluster,
        view: IndexView,
        model: Model,
        vocabulary: VocabularyState,
        earlier: "Planner | None" = None,
    ) -> None:
        self._cluster, self._view, self._model, self.vocabulary = cluster, view, model, vocabulary
        self.lexicon, self._language = vocabulary.loaded.lexicon, view.metadata.language
        members, language = [each.metadata for each in view.target.members], self._language
        self._known: KnownPairs = earlier._known if earlier else KnownPairs.of(members)
        self.off = self._known.off
        self.expander: Expander = (
            earlier.expander if earlier else Expander(model, language, self._known)
        )
        tables = {table: each.vocabulary for table, each in tables_of(members).items()}
        self._finder: SynonymFinder = (
            earlier._finder
            if earlier
            else SynonymFinder(cluster, tables, model, language, self._known)
        )
        self.sound_finder: SoundFinder = (
            earlier.sound_finder if earlier else SoundFinder(model, language)
        )
        # A search box asks for both suggestions and hits for each prefix, and short prefixes recur.
        made = partial(Prefix, lexicon=self.lexicon, model=model, language=language)
        self.prefix = lru_cache(CACHED_PREFIXES)(made)
        self.field_lengths = self.lexicon.field_lengths()
        self.rewriter = rewriter_of(
            view.target.members, self.lexicon, self.field_lengths, vocabulary.has_underived
        )
        # `Searcher` turns this off when the cluster refuses a prefix query.
        self.allows_expensive_queries: bool = earlier.allows_expensive_queries if earlier else True

    @property
    def is_complete(self) -> bool:
        """Whether the lexicon has the words of every document."""
        return not (self.vocabulary.warnings or self.vocabulary.has_unlisted)

    def plan(
        self,
        texts: Sequence[str],
        fields: Sequence[str] = (),
        prefix: bool = False,
        guesses: bool | None = True,
    ) -> list[Plan]:
        """Return a plan for each query. A query's plan is the same in any batch.

        With `guesses`, it serves both tries. With False it serves only the first, and with None
        only a strict search.
        """
        fields = fields or self._view.metadata.searched
        if len(fields) > MOST_FIELDS and len(texts) > 1:
            # Each query is narrowed to its own fields, so they cannot share their statistics.
            return [self.plan([text], fields, prefix, guesses)[0] for text in texts]
        texts = list(map(self._in_unicode, texts))
        queries = [parse(text, "requests" not in self.off) for text in texts]
        inputs = [expansion_inputs(query, self._view.is_current) for query in queries]
        found = self.expander.expand({x: None for row in inputs for x in row}, self.lexicon)
        expansions = [{item.words: found[item] for item in row} for row in inputs]
        synonyms = self._synonyms(queries, expansions)
        rows = [[x for x in row if len(x.words) == 1] for row in inputs]
        words = list({item.words[0]: None for row in rows for item in row})
        if not guesses:
            # The first try needs guesses only to rank the hits of other words.
            unsure = {x for row in rows if guesses is False and row[1:] for x in row}
            rows = [[x for x in row if x in unsure and not self._is_sure(found[x])] for row in rows]
        deep = self.expander.expand({x: None for row in rows for x in row}, self.lexicon, True)
        is_whole, expensive = self.is_complete, self.allows_expensive_queries
        completions = [
            {
                row: self.prefix("".join(row)).completions(is_whole, expensive)
                for row in (unfinished_words(text) if prefix else ())
                if row in own
            }
            for text, own in zip(texts, expansions, strict=True)
        ]
        wanted = {text for each in (*found.values(), *deep.values()) for text in each.texts()}
        wanted |= {each.text for own in synonyms for row in own.values() for each in row}
        wanted |= {x.text for own in completions for each in own.values() for x in each.found}
        wanted.update(self._relations)
        keys = {} if self.is_complete else self.keys(words)
        is_open = any(not each.is_whole for own in completions for each in own.values())
        statistics = self._statistics(wanted, fields, keys, is_open)
        if self.rewriter:
            self.rewriter.table.load([*words, *(x for x in statistics.counts if " " not in x)])
        spellings = self._spellings([x.word for query in queries for x in _name_words(query)])
        shared = statistics, keys, spellings, not self.vocabulary.warnings
        return [
            Plan(
                query,
                own,
                {x.words: deep[x] for x in row},
                targets,
                completed,
                *shared,
                self._view.has_first_characters or (expensive and self._view.is_attached),
                self.rewriter and replace(self.rewriter, typed=as_typed(text, query)),
                self._relations,
            )
            for text, query, own, row, targets, completed in zip(
                texts, queries, expansions, rows, synonyms, completions, strict=True
            )
        ]

    def _in_unicode(self, text: str) -> str:
        """Decode a query that is in a legacy font, unless the index has its words undecoded."""
        if not (font := font_of([text])):
            return text
        typed = {token.word for token in tokenize(text)}
        return text if len(self.lexicon.counts(typed)) == len(typed) else decoded(text, font)

    def words(self, words: Sequence[str]) -> list[Expansion]:
        """Expand single words, with their guesses and synonyms among their candidates."""
        inputs = [ExpansionInput((word,)) for word in words]
        found = self.expander.expand(inputs, self.lexicon)
        deep = self.expander.expand(inputs, self.lexicon, True)
        alone = [{each.words: each} for each in found.values()]
        queries = [
            ParsedQuery([[QueryWord(x, x, Role.CONTENT)]], [], []) for x in dict.fromkeys(words)
        ]
        return [
            replace(
                each, candidates=(*each.candidates, *deep[x].candidates, *more.get(x.words, ()))
            )
            for (x, each), more in zip(found.items(), self._synonyms(queries, alone), strict=True)
        ]

    def keys(self, words: Sequence[str]) -> dict[str, Keys]:
        """Return the keys that match these words in documents that the lexicon does not cover."""
        is_paged = any(has_word_pages(each.metadata.format) for each in self._view.target.members)
        has_readings = is_paged and bool(self.vocabulary.warnings)
        return keys_for(words, self._model, self._language, has_readings)

    def visible(
        self, texts: Collection[str], fields: Sequence[str], filters: Filters
    ) -> Frequencies:
        """Have the cluster count texts, in the documents that pass the filters."""
        rewriter = self.rewriter_for(texts)
        counter = DocumentCounter(self._cluster, self._view.target, filters, rewriter)
        if self.vocabulary.has_counts:
            new = {word: fields[:MOST_FIELDS] for (word,) in rewriter.typed} if rewriter else {}
            return counter.count({**new, **estimated(self.lexicon, texts, set(fields))})[0]
        fields = counter.narrowed(fields, {Derived.WORD: {text.split()[0] for text in texts}})
        return counter.count(dict.fromkeys(self._possible(texts), fields))[0]

    def rewriter_for(self, texts: Collection[str]) -> Rewriter | None:
        """Return the rewriter, with those of the words that the lexicon lacks taken as typed."""
        if not self.rewriter:
            return None
        words = [text for text in texts if " " not in text]
        known = self.lexicon.counts(words)
        self.rewriter.table.load(known)
        return replace(
            self.rewriter, typed={(word,): [word] for word in words if word not in known}
        )

    def _statistics(
        self, texts: Collection[str], fields: Sequence[str], keys: Mapping[str, Keys], is_open: bool
    ) -> Statistics:
        """Count texts. `is_open` says that a prefix query may match in any other field too."""
        if self.vocabulary.has_counts:
            counts, documents = estimated(self.lexicon, texts, set(fields)), self.lexicon.documents
            met = {field for each in counts.values() for field in each}
        else:
            counter = DocumentCounter(self._cluster, self._view.target, (), self.rewriter)
            values = {
                Derived.WORD: {text.split()[0] for text in texts},
                Derived.SPELLING: {x for each in keys.values() for x in each.spellings + each.fine},
                Derived.ISO: {x for each in keys.values() for x in (each.iso, *each.readings)},
                Derived.SOUNDEX: {each.soundex for each in keys.values()},
            }
            met = set(counter.narrowed(fields, values))
            counts, documents = counter.count(dict.fromkeys(self._possible(texts), sorted(met)))
        if len(fields) > MOST_FIELDS and self.rewriter:
            # A word as typed may be new to any field, so some more are searched: the fullest.
            filled = self.lexicon.counts([ANY_WORD]).get(ANY_WORD, {})
            met |= {*sorted(fields, key=lambda f: -filled.get(f, 0))[:MOST_FIELDS]}
        if len(fields) > MOST_FIELDS:
            fields = [f for f in sorted(fields, key=lambda f: f not in met) if is_open or f in met]
        return Statistics(tuple(fields), documents, self.vocabulary.has_unlisted, counts, counts)

    def _possible(self, texts: Collection[str]) -> list[str]:
        """Return the texts that some document may have."""
        if not self.is_complete:
            return sorted(texts)
        known = self.lexicon.counts({word for text in texts for word in text.split()})
        return sorted(text for text in texts if all(map(known.__contains__, text.split())))

    def _is_sure(self, expansion: Expansion) -> bool:
        return bool(self.lexicon.counts(expansion.good_texts()))

    def _spellings(self, words: list[str]) -> dict[str, str]:
        """Return each readable word's likeliest Latin spelling."""
        plain = {word: form for word in words if (form := readable(word))}
        indic = [word for word, form in plain.items() if not form.isascii()]
        spelt = self._model.spellings(indic, 1, self._language)
        return plain | {w: next(iter(found), "") for w, found in zip(indic, spelt, strict=True)}

    def _synonyms(
        self, queries: Sequence[ParsedQuery], expansions: Sequence[Mapping[Words, Expansion]]
    ) -> list[dict[Words, list[Candidate]]]:
        """Return each query's synonym candidates, by the words that they replace."""
        targets = [conventional(each, self.sound_finder, self.off) for each in queries]
        for own, query, expanded in zip(targets, queries, expansions, strict=True):
            for words, phrases in self._finder.find(_rows(query), expanded).items():
                own[words] = [*own.get(words, ()), (Slot(words, [], phrases),)]
        return synonym_candidates(targets, expansions, self.expander, self.lexicon, self._known)

    @cached_property
    def _relations(self) -> tuple[str, ...]:
        found = estimated(self.lexicon, markers(), self.lexicon.fields)
        if not found or "relations" in self.off:
            return ()
        return *found, *estimated(self.lexicon, markers("genitive"), self.lexicon.fields)


def _rows(query: ParsedQuery) -> list[Words]:
    return [tuple(each.word for each in row) for part in query for row in part]


def _name_words(query: ParsedQuery) -> list[QueryWord]:
    """Return the words that may be part of a name, which need a spelling to get their initial."""
    return words if 1 < len(words := query.wanted()) <= MOST_NAME_WORDS else []
