"""Indexes documents as passages, and deletes the passages that a changed document no longer has.

The passages of the document `a.pdf` have the ids `a.pdf#1`, `a.pdf#2` and so on. So the old ones
can be found by id alone, whatever the index's mappings are.
"""

import sqlite3
from collections.abc import Callable, Iterable, Iterator
from pathlib import PurePath

from anylipi.analyzer import visible_text
from anylipi.analyzer.sentences import split_text
from anylipi.files import Record, Rejected
from anylipi.files.prose.content import title_from_name
from anylipi.files.records import EmptyFile
from anylipi.files.tables.columns import with_fields
from anylipi.fonts import font_of
from anylipi.ingest_pipeline.inputs.documents import ROUTING, Document, identify
from anylipi.ingest_pipeline.inputs.ids import MAX_ID_BYTES
from anylipi.ingest_pipeline.stored.locations import in_chunks
from anylipi.mappings.fields import DOCUMENT, PAGE_NUMBER, is_passage, passage_id

# Deletes documents by id, and returns the ids of those that were there.
Delete = Callable[[list[str]], list[str]]

# How many ids after a document's last passage are looked for at first, and then at a time.
_FIRST_PROBES, _PROBES = 3, 200


class Passages:
    """The passages of one write. `count` is how many documents have been cut so far.

    Unless it `cuts`, records stay whole. If the index `may_have_old` passages, it notes on disk how
    many each document has now.
    """

    def __init__(self, cuts: bool, id_field: str | None, may_have_old: bool) -> None:
        self._cuts, self._id_field, self._may_have_old = cuts, id_field, may_have_old
        self.count = 0
        self._counts = sqlite3.connect("", check_same_thread=False)
        self._counts.execute("CREATE TABLE counts (id, passages)")

    def cut(self, items: Iterable[Record | Rejected]) -> Iterator[Record | Rejected]:
        """Yield the passages of each record's `text`, each with the record's other fields."""
        items = filter(self._is_kept, items)
        for item in identify(items, self._id_field) if self._cuts else items:
            if not isinstance(item, Document):
                yield item
            elif is_passage(item.source, self._id_field):
                yield item.record
            elif passages := list(_passages(item, self._id_field or "id")):
                self.count += 1
                self._note(item.id, len(passages))
                yield from passages
            else:
                self._note(item.id, 0)
                yield item.record

    def delete_old(self, delete: Delete) -> bool:
        """Delete the old passages of the documents that were read. Say whether there were any."""
        return bool(delete_passages(self._counts.execute("SELECT * FROM counts"), delete))

    def close(self) -> None:
        """Delete the notes."""
        self._counts.close()

    def _is_kept(self, item: Record | Rejected) -> bool:
        is_empty = isinstance(item, EmptyFile)
        may_be_file = self._may_have_old and not self._cuts
        if isinstance(item, Record) and (is_empty or (may_be_file and _is_whole_file(item))):
            self._note(item.data["id"], 0)
        return not is_empty

    def _note(self, name: str, count: int) -> None:
        if self._may_have_old or count:
            self._counts.execute("INSERT INTO counts VALUES (?, ?)", (name, count))


def delete_passages(counts: Iterable[tuple[str, int]], delete: Delete) -> set[str]:
    """Delete what follows each document's last passage. Return the documents that had any.

    `counts` has each document's id and its number of passages. One that has some is deleted too,
    if it was stored whole.
    """
    changed = set[str]()
    for chunk in in_chunks(counts):
        last, step = dict(chunk), _FIRST_PROBES
        whole = [name for name, count in chunk if count]
        while last:
            ids = {
                passage_id(name, count + number): name
                for name, count in last.items()
                for number in range(1, step + 1)
            }
            possible = [each for each in ids if len(each.encode()) <= MAX_ID_BYTES]
            found = {ids[each] for each in delete([*whole, *possible]) if each in ids}
            last, step, whole = {name: last[name] + step for name in found}, _PROBES, []
            changed |= found
    return changed


def _passages(document: Document, id_field: str) -> Iterator[Record]:
    place, data = document.record
    if not isinstance(text := document.source.get("text"), str):
        return
    others = {x: y for x, y in document.source.items() if x != "text"}
    if str(others.get(id_field)) == document.id:
        del others[id_field]
    if "title" not in others and _is_whole_file(document.record):
        others["title"] = title_from_name(document.id)
    routing = {x: data[x] for x in data.keys() & {ROUTING}}
    font, pages, number = font_of([text]), text.split("\f"), 0
    for page, part in enumerate(pages, 1):
        # Markup goes first, or a cut could leave half of a tag.
        part = visible_text(part, font.draws) if font else visible_text(part)
        for passage in split_text(part, font.danda if font else ""):
            number += 1
            own = {id_field: passage_id(document.id, number), DOCUMENT: document.id}
            paged = {PAGE_NUMBER: page} if len(pages) > 1 else {}
            yield Record(place, with_fields({**own, **paged, "text": passage}, others) | routing)


def _is_whole_file(record: Record) -> bool:
    """Say whether a record is a file of text, and not one of its rows."""
    return PurePath(str(record.data.get("id"))).name == PurePath(record.place.file).name
