"""Words to their scored and counted expansions, which are cached.

One request looks the new words up, counts the candidates of the others, and reads the vocabulary's
version. If that has changed, cached words are looked up again, and scored again only if the
vocabulary now answers otherwise. So the cache is never stale.
"""

from collections.abc import Callable, Collection, Sequence
from itertools import islice
from typing import NamedTuple

from anylipi.search import typos, versions
from anylipi.search.cache import Cache
from anylipi.search.candidates import score_candidates, score_typos
from anylipi.search.counter import DocumentCounter
from anylipi.search.expand import ExpansionInput, expand
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.lookup import Entries, read_entries, searches_for
from anylipi.search.parameters import CANDIDATE_BYTES, EXPANSION_BYTES, EXPANSION_CACHE_BYTES
from anylipi.search.plan import Expansion
from anylipi.search.versions import VocabularyVersion
from anylipi.search.views import IndexView
from anylipi.transliteration import Model

# Says whether a text is there.
_Test = Callable[[str], bool]


class _CachedWord(NamedTuple):
    """An expansion, a hash of the entries that it was scored on, and a version no newer."""

    expansion: Expansion
    entries: int | None = None
    version: VocabularyVersion | None = None


class Expander:
    """Expands words for an index as it is described. Safe to share between threads.

    `version` is the vocabulary's when it was last read, or None if that must be asked first.
    """

    def __init__(self, view: IndexView, model: Model, known: KnownPairs) -> None:
        self.version: VocabularyVersion | None = None
        self.cache = Cache[ExpansionInput, _CachedWord](EXPANSION_CACHE_BYTES)
        self._view, self._model, self._known = view, model, known
        self._versioning = versions.SEARCHES if view.vocabularies else []

    def known_version(self, counter: DocumentCounter) -> VocabularyVersion:
        """Return a version that the vocabulary has had, with a request only if none is known."""
        if (version := self.version) is None:
            found = counter.count_with([], self._versioning)
            version = self.version = versions.read_version(found)
        return version

    def expand(
        self, sources: Collection[ExpansionInput], counter: DocumentCounter
    ) -> tuple[dict[ExpansionInput, Expansion], bool]:
        """Return the expansions, scored and counted, and whether a vocabulary answered for all."""
        scoring = self._model.with_cache(), self._view.metadata.language, self._known
        words = {source: word for source in sources if (word := self.cache.get(source))}
        if new := [source for source in sources if source not in words]:
            words.update(zip(new, map(_CachedWord, expand(new, *scoring)), strict=True))
        entries: dict[ExpansionInput, Entries] = {}

        def rescore(scorer: Callable[..., list[Expansion]], due: Sequence[ExpansionInput]) -> None:
            if due:
                found = [words[each].expansion for each in due], [entries[each] for each in due]
                for source, expansion in zip(due, scorer(*found, *scoring), strict=True):
                    words[source] = words[source]._replace(expansion=expansion)

        def add_typos(
            among: Sequence[ExpansionInput], is_there: Callable[[ExpansionInput], _Test]
        ) -> None:
            typed = (each for each in among if each.is_typed)
            due = [each for each in typed if typos.are_due(words[each].expansion, is_there(each))]
            rescore(score_typos, due)

        def look_up(due: Sequence[ExpansionInput], before: VocabularyVersion) -> VocabularyVersion:
            scored = [word.expansion for word in words.values() if word.version]
            found, now = self._look_up([words[each].expansion for each in due], scored, counter)
            entries.update(zip(due, found, strict=True))
            hashes = dict(zip(due, map(hash, found), strict=True))
            changed = [each for each in due if words[each].entries != hashes[each]]
            words.update(
                {each: _CachedWord(words[each].expansion, hashes[each], before) for each in due}
            )
            rescore(score_candidates, changed)
            add_typos(changed, lambda source: _in(entries[source]))
            return now

        before = self.known_version(counter)
        now = look_up([each for each in sources if words[each].version != before], before)
        if outdated := [s for s in sources if s not in entries and words[s].version != now]:
            look_up(outdated, now)
        counter.count([word.expansion for word in words.values()])
        # The good match may be in no document that this search can see.
        is_visible = counter.statistics.visible.__contains__
        if due := [s for s in sources if s.is_typed and typos.are_due(words[s][0], is_visible)]:
            if unread := [each for each in due if each not in entries]:
                look_up(unread, now)
            add_typos(due, lambda _: is_visible)
            counter.count([word.expansion for word in words.values()])
        for source in entries:
            size = EXPANSION_BYTES + CANDIDATE_BYTES * len(words[source].expansion.candidates)
            self.cache.put(source, words[source], size)
        expansions = {source: words[source].expansion for source in sources}
        return expansions, self._view.has_vocabulary and now.shards > 0

    def _look_up(
        self, due: Sequence[Expansion], scored: list[Expansion], counter: DocumentCounter
    ) -> tuple[list[Entries], VocabularyVersion]:
        """Return the entries of those that are `due`, and the version. `scored` are counted."""
        rows = [searches_for(each, len(self._view.vocabularies)) for each in due]
        searches = [search for row in (*rows, self._versioning) for search in row]
        answers = iter(counter.count_with(scored, searches))
        entries = [
            read_entries(each, list(islice(answers, len(row))))
            for each, row in zip(due, rows, strict=True)
        ]
        version = self.version = versions.read_version(list(answers))
        return entries, version


def _in(entries: Entries) -> _Test:
    return {word for found in entries.variants for word, _, _ in found}.__contains__
