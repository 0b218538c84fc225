"""Compares the candidate records that were fetched for a row with that row, column by column."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Any

from anylipi.fonts import Font
from anylipi.linkage.columns import texts_at
from anylipi.linkage.spellings import Spellings, Word
from anylipi.names.alignment import MatchWeight, align_names
from anylipi.names.parameters import CONTRADICTION_COST
from anylipi.names.spans import Name, read_name
from anylipi.names.word_pairs import WordPairs

# A row's parsed text for each field that it fills. The first is the person's own name.
Names = dict[str, Name]


@dataclass
class CandidateRecord:
    """A record that was fetched for the row with these `names`.

    `font` is its legacy font, if it has one. `columns` gets a match weight for each field that both
    the row and the record fill.
    """

    names: Names
    id: str
    source: dict[str, Any]
    font: Font | None = None
    columns: list[MatchWeight] = field(default_factory=list)

    @property
    def is_ruled_out(self) -> bool:
        """Whether its name is missing, shares no word with the row's, or contradicts it."""
        return not (
            self.columns
            and self.columns[0].matched_words
            and self.columns[0].penalty < CONTRADICTION_COST
        )


def compare_column(
    records: Sequence[CandidateRecord],
    name: str,
    pairs: WordPairs,
    spellings: Spellings,
    words: Mapping[str, Word],
) -> None:
    """Append the match weight of the field `name` to each record, using its best value there."""
    theirs = [list(_names_in(each, name, spellings.planner.off)) for each in records]
    asked = [(x.names[name], b) for x, found in zip(records, theirs, strict=True) for b in found]
    known = (
        {word: each.log_odds for word, each in words.items()}
        if spellings.planner.is_complete
        else {}
    )
    share = partial(spellings.share, found=words, field=name)
    alike = zip(asked, pairs.alike(asked, known), strict=True)
    weighed = (align_names(*pair, found, share) for pair, found in alike)
    for each, found in zip(records, theirs, strict=True):
        if values := list(islice(weighed, len(found))):
            each.columns.append(max(values, key=lambda value: value.weight - value.penalty))


def _names_in(record: CandidateRecord, name: str, off: tuple[str, ...]) -> Iterator[Name]:
    texts = texts_at(record.source, name) if name in record.names else []
    return (found for text in texts if (found := read_name(text, record.font, off)).parts)
