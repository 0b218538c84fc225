"""Loads a lexicon from its vocabularies, and later adds only what is new in them.

New words go into a new segment, which absorbs any earlier ones that are not much larger. A
vocabulary of format 1 or 2 has no pages and no frequencies, so its entries are read in the order in
which they were written.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from anylipi.cluster import Cluster
from anylipi.lexicon import files
from anylipi.lexicon.segment import build_segment
from anylipi.lexicon.words import TrieLexicon
from anylipi.mappings.term_entries import add_reverse_entries
from anylipi.mappings.vocabulary import FINE, WORD
from anylipi.storage.lexicon_cache import cache_path, forget
from anylipi.storage.vocabularies import sorted_values
from anylipi.storage.word_pages import Tally, WordPage, read_pages
from anylipi.terminal import progress
from anylipi.transliteration import Model

# A segment is absorbed by a new one unless it is this many times as large.
_SEGMENT_RATIO = 8
# Fewer words than this are quicker to build than to keep in a file.
_WORTH_A_FILE = 5_000
_IS_ENTRY = {"exists": {"field": FINE}}


class EntriesRead(NamedTuple):
    """How many `entries` were read, and the sequence number and the `word` of the last."""

    entries: int = 0
    sequence: int = 0
    word: str = ""


class Contents(NamedTuple):
    """What vocabularies hold now: the `pages` of some, and how many `entries` the rest have."""

    pages: Mapping[str, Sequence[WordPage]]
    entries: Mapping[str, int]


class Loaded(NamedTuple):
    """A lexicon, and what it has of each vocabulary: `{page number: documents}`, or a cursor."""

    lexicon: TrieLexicon
    pages: Mapping[str, Mapping[int, int]]
    cursors: Mapping[str, EntriesRead]


EMPTY = Loaded(TrieLexicon(), {}, {})


def load(cluster: Cluster, now: Contents, model: Model, old: Loaded) -> Loaded:
    """Return a lexicon that has all of the contents, reusing what it can of `old`."""
    old = old if _is_current(old, now) else EMPTY
    if _new_words(old, now) < _WORTH_A_FILE:
        if old is EMPTY:
            # A file may be left from before a rebuild, with the words that it purged.
            forget(*now.pages, *now.entries)
        return _extended(cluster, now, model, old)
    path, made_by = cache_path([*now.pages, *now.entries]), [files.code_digest(), model.name]

    def cached() -> Loaded:
        about, segments = files.load(path) or ([None], [])
        if about[0] != made_by:
            return EMPTY
        pages = {name: dict(rows) for name, rows in about[1].items()}
        cursors = {name: EntriesRead(*row) for name, row in about[2].items()}
        return Loaded(TrieLexicon(tuple(segments), about[3]), pages, cursors)

    with files.locked(path):
        if _is_current(kept := cached(), now) and _new_words(kept, now) < _new_words(old, now):
            old = kept
        new = _extended(cluster, now, model, old)
        if (
            _new_words(old, now) < _WORTH_A_FILE
            and new.lexicon.segments[:1] == old.lexicon.segments[:1]
        ):
            return new
        pages = {name: list(found.items()) for name, found in new.pages.items()}
        cursors = {name: list(each) for name, each in new.cursors.items()}
        files.save(path, [made_by, pages, cursors, new.lexicon.documents], new.lexicon.segments)
        return kept if (kept := cached())[1:] == new[1:] else new


def _is_current(old: Loaded, now: Contents) -> bool:
    """Say whether a lexicon can be added to.

    Merged pages are added again, which counts their documents twice. That hardly changes a word's
    share, so it starts again only when half of the documents' pages are gone, as after a rebuild.
    """
    for name, held in old.pages.items():
        left = sum(held.get(page.number, 0) for page in now.pages.get(name, ()))
        if held and 2 * left <= sum(held.values()):
            return False
    return all(now.entries.get(name, 0) >= each.entries for name, each in old.cursors.items())


def _new_pages(old: Loaded, now: Contents) -> dict[str, list[WordPage]]:
    return {
        name: [page for page in pages if page.number not in old.pages.get(name, ())]
        for name, pages in now.pages.items()
    }


def _new_words(old: Loaded, now: Contents) -> int:
    paged = sum(page.size for pages in _new_pages(old, now).values() for page in pages)
    return paged + sum(now.entries.values()) - sum(each.entries for each in old.cursors.values())


def _extended(cluster: Cluster, now: Contents, model: Model, old: Loaded) -> Loaded:
    tally, pages, cursors = Tally(), dict(old.pages), dict(old.cursors)
    for name, count in now.entries.items():
        before = cursors.get(name, EntriesRead())
        rows = _entries_from(cluster, name, before)
        if before.entries:
            # The vocabulary is the same one if the last entry is where it was, and none is missed.
            if rows[:1] != [[*before[1:]]] or before.entries + len(rows) - 1 < count:
                return _extended(cluster, now, model, EMPTY)
            del rows[0]
        if rows:
            cursors[name] = EntriesRead(min(before.entries + len(rows), count), *rows[-1])
            tally.counts[""].update(word for _, word in rows)
    for name, new in _new_pages(old, now).items():
        pages[name] = held = dict(pages.get(name, {}))
        for source in read_pages(cluster, name, [page.number for page in new]):
            tally.add(source)
            held[source["number"]] = source["documents"]
    segments = list(old.lexicon.segments)
    if tally.counts:
        while segments and len(segments[-1]) < _SEGMENT_RATIO * max(
            map(len, tally.counts.values())
        ):
            for field, counts in segments.pop().every_count().items():
                tally.counts[field].update(counts)
        add_reverse_entries(tally.counts)
        is_long = sum(map(len, tally.counts.values())) >= _WORTH_A_FILE
        with progress("loading", "words", shown=is_long) as advance:
            segments.append(build_segment(tally.counts, model, advance))
    return Loaded(
        TrieLexicon(tuple(segments), old.lexicon.documents + tally.documents), pages, cursors
    )


def _entries_from(cluster: Cluster, name: str, cursor: EntriesRead) -> list[list[Any]]:
    later = {"range": {"_seq_no": {"gte": cursor.sequence}}}
    query = {"bool": {"filter": [_IS_ENTRY, later]}}
    return list(sorted_values(cluster, name, query, {"_seq_no": "long", WORD: "keyword"}))
