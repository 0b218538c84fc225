"""Reads ahead in the input, to sample column types and to catch empty files and misspelt fields."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import chain
from typing import Any, NamedTuple

from anylipi.files import Record, Rejected
from anylipi.files.spool import Spool
from anylipi.ingest_pipeline.inputs.documents import size_of
from anylipi.mappings.fields import leaves
from anylipi.messages import MANY

# A larger sample would type a few more columns correctly, but delay the first write.
_SAMPLE_ITEMS, _SAMPLE_SIZE = 1000, 2_000_000

Item = Record | Rejected


class SampledInput(NamedTuple):
    """The whole input as `items`, and the data of its first records as `sample`.

    `problem`, if set, says why the input should not be indexed.
    """

    items: Iterator[Item]
    sample: list[dict[str, Any]]
    problem: str | None = None
    # Whether the sample reached the end of the input.
    is_whole: bool = False


class FieldTracker:
    """Tracks which of the expected fields have not yet appeared in a stream of documents."""

    def __init__(self, fields: Iterable[str]) -> None:
        self.missing = set(fields)
        self._met: dict[str, None] = {}

    def see(self, document: Mapping[str, Any]) -> None:
        """Note a document's fields."""
        for path, _ in leaves(document) if self.missing else ():
            if len(self._met) <= MANY:
                self._met[path] = None
            self.missing -= {name for name in self.missing if f"{path}.".startswith(f"{name}.")}

    def problem(self) -> str | None:
        """Return a message that names the missing fields and some seen ones, or None."""
        if not self.missing:
            return None
        met = [*map(repr, self._met)]
        met[MANY:] = ["..."] * (len(met) > MANY)
        missing = " or ".join(map(repr, sorted(self.missing)))
        return f"no document has the field {missing}; the fields are {', '.join(met) or 'none'}"


def sample_of(items: Iterable[Item]) -> SampledInput:
    """Sample the first items without consuming them.

    An error while reading is raised later, when the caller's iteration reaches that point.
    """
    rest, head, size, is_whole = iter(items), list[Item](), 0, False
    try:
        for item in rest:
            head.append(item)
            size += size_of(item)
            if len(head) == _SAMPLE_ITEMS or size > _SAMPLE_SIZE:
                break
        else:
            is_whole = True
    except Exception as error:
        rest = _failing(error)
    sample = [item.data for item in head if isinstance(item, Record)]
    return SampledInput(chain(head, rest), sample, is_whole=is_whole)


def precheck(items: Iterable[Item], fields: Collection[str]) -> SampledInput:
    """Read ahead until there is a document and each of `fields` has appeared, and then sample.

    If the input ends first, the result has a `problem`. Items are buffered on disk meanwhile.
    """
    rest, tracker, any_document = iter(items), FieldTracker(fields), False
    waiting = Spool()
    for item in rest:
        waiting.add(item)
        if isinstance(item, Record):
            any_document = True
            tracker.see(item.data)
            if not tracker.missing:
                return sample_of(chain(waiting.replay(), rest))
    problem = tracker.problem() if any_document else "there is no document to index"
    return SampledInput(waiting.replay(), [], problem)


def _failing(error: Exception) -> Iterator[Item]:
    yield from ()
    raise error
