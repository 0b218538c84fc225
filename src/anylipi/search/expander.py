"""Runs `expand`, `lookup`, `candidates` and `counter` for query words, and caches the scoring.

One request looks up the new words, counts the cached words' candidates, and reads the vocabulary's
version. If the version has changed, the cached words are looked up again, and they are scored again
only if their entries differ. So the cache is never stale.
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

# Says whether a word exists: in the vocabulary, or in a visible document.
_Exists = Callable[[str], bool]


class _CachedWord(NamedTuple):
    """An expansion, with a hash of the vocabulary `entries` that it was scored on.

    `version` was read no later than those entries, so it may be too old but never too new.
    """

    expansion: Expansion
    entries: int | None = None
    version: VocabularyVersion | None = None


class Expander:
    """Expands words for one `IndexView`. Safe to share between threads.

    `version` is the vocabulary's last known version. None means that it must be read first.
    """

    def __init__(self, view: IndexView, model: Model, known: KnownPairs) -> None:
        self.version: VocabularyVersion | None = None
        self.cache = Cache[ExpansionInput, _CachedWord](EXPANSION_CACHE_BYTES)
        self._view, self._model, self._known = view, model, known
        self._version_searches = versions.version_searches(view.vocabularies)

    def known_version(self, counter: DocumentCounter) -> VocabularyVersion:
        """Return the vocabulary's last known version, and read it only if none is known."""
        if (version := self.version) is None:
            found = counter.count_with([], self._version_searches)
            version = self.version = versions.read_version(found)
        return version

    def expand(
        self, inputs: Collection[ExpansionInput], counter: DocumentCounter
    ) -> tuple[dict[ExpansionInput, Expansion], bool]:
        """Return scored and counted expansions, and whether every index has its vocabulary."""
        scoring = self._model.with_cache(), self._view.metadata.language, self._known
        words = {item: word for item in inputs if (word := self.cache.get(item))}
        if new := [item for item in inputs if item not in words]:
            words.update(zip(new, map(_CachedWord, expand(new, *scoring)), strict=True))
        entries: dict[ExpansionInput, Entries] = {}

        def rescore(scorer: Callable[..., list[Expansion]], due: Sequence[ExpansionInput]) -> None:
            if due:
                found = [words[each].expansion for each in due], [entries[each] for each in due]
                for item, expansion in zip(due, scorer(*found, *scoring), strict=True):
                    words[item] = words[item]._replace(expansion=expansion)

        def add_typos(
            among: Sequence[ExpansionInput], is_there: Callable[[ExpansionInput], _Exists]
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
            add_typos(changed, lambda item: _among_entries(entries[item]))
            return now

        before = self.known_version(counter)
        now = look_up([each for each in inputs if words[each].version != before], before)
        if outdated := [s for s in inputs if s not in entries and words[s].version != now]:
            look_up(outdated, now)
        counter.count([word.expansion for word in words.values()])
        # A good match rules out typos only if a visible document has it, which the counts now show.
        is_visible = counter.statistics.visible.__contains__
        if due := [s for s in inputs if s.is_typed and typos.are_due(words[s][0], is_visible)]:
            if unread := [each for each in due if each not in entries]:
                look_up(unread, now)
            add_typos(due, lambda _: is_visible)
            counter.count([word.expansion for word in words.values()])
        for item in entries:
            size = EXPANSION_BYTES + CANDIDATE_BYTES * len(words[item].expansion.candidates)
            self.cache.put(item, words[item], size)
        expansions = {item: words[item].expansion for item in inputs}
        return expansions, self._view.has_vocabulary and now.shards > 0

    def _look_up(
        self, due: Sequence[Expansion], scored: list[Expansion], counter: DocumentCounter
    ) -> tuple[list[Entries], VocabularyVersion]:
        """Look up `due`, count `scored` and read the version, all in one request."""
        rows = [searches_for(each, len(self._view.vocabularies)) for each in due]
        searches = [search for row in (*rows, self._version_searches) for search in row]
        answers = iter(counter.count_with(scored, searches))
        entries = [
            read_entries(each, list(islice(answers, len(row))))
            for each, row in zip(due, rows, strict=True)
        ]
        version = self.version = versions.read_version(list(answers))
        return entries, version


def _among_entries(entries: Entries) -> _Exists:
    return {word for found in entries.variants for word, _, _ in found}.__contains__
