"""The records that were fetched for a row, and the evidence of each of their columns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Any

from anylipi.linkage.columns import texts_at
from anylipi.linkage.spellings import Spellings, Word
from anylipi.names.alignment import MatchWeight, align_names
from anylipi.names.parameters import CONTRADICTION_COST
from anylipi.names.spans import Name, read_name
from anylipi.names.word_pairs import WordPairs

# A row's name in each field for which it has one. The first is the person's own.
Names = dict[str, Name]


@dataclass
class Contender:
    """A record beside a row's `names`, with the evidence of each column that both have."""

    names: Names
    id: str
    source: dict[str, Any]
    columns: list[MatchWeight] = field(default_factory=list)

    @property
    def is_ruled_out(self) -> bool:
        """Whether its name is missing, or plainly another person's."""
        return not (
            self.columns and self.columns[0].agreeing and self.columns[0].doubt < CONTRADICTION_COST
        )


def compare_column(
    contenders: Sequence[Contender],
    name: str,
    pairs: WordPairs,
    spellings: Spellings,
    words: Mapping[str, Word],
) -> None:
    """Add the evidence of one field to each contender. Of several values, the best one counts."""
    theirs = [list(_names_in(each, name)) for each in contenders]
    asked = [(x.names[name], b) for x, found in zip(contenders, theirs, strict=True) for b in found]
    known = {word: each.log_odds for word, each in words.items()} if spellings.is_complete else {}
    share = partial(spellings.share, found=words, field=name)
    alike = zip(asked, pairs.alike(asked, known), strict=True)
    weighed = (align_names(*pair, found, share) for pair, found in alike)
    for each, found in zip(contenders, theirs, strict=True):
        if values := list(islice(weighed, len(found))):
            each.columns.append(max(values, key=lambda value: value.support - value.doubt))


def _names_in(contender: Contender, name: str) -> Iterator[Name]:
    texts = texts_at(contender.source, name) if name in contender.names else []
    return (found for text in texts if (found := read_name(text)).parts)
