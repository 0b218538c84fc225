"""`find_misses`: the queries of a log that find nothing or only guesses, and synonyms for them."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from anylipi.errors import InputError
from anylipi.files import write_atomically
from anylipi.index import Index, searcher_of
from anylipi.overrides.known_pairs import load_known_pairs
from anylipi.relevance.logs.database import SearchLog
from anylipi.relevance.logs.reformulations import proposal_lines, propose_synonyms
from anylipi.relevance.options import SearchOptions
from anylipi.relevance.outputs import check_outputs
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.synonyms.table import Rule
from anylipi.terminal import printable, progress

_log = logging.getLogger(__name__)

# The commonest queries that are searched again. Each takes some 20 ms.
_MOST_SEARCHED = 1000

_LOGGED = """
SELECT max(text), limits, count(*) AS times, max(outcome = 'guesses') FROM searches
WHERE outcome IN ('nothing', 'guesses') AND NOT skipped
GROUP BY key, limits ORDER BY times DESC, key
"""
# Those that failed then come first, so that a rare one is not lost below the limit.
_ALL = """
SELECT * FROM (
    SELECT max(text) AS text, limits, count(*) AS times, max(is_prefix)
    FROM searches WHERE NOT skipped GROUP BY key, limits
    ORDER BY count(*) * max(coalesce(outcome != 'hits', 0)) DESC, times DESC, key LIMIT :most
) ORDER BY times DESC, text
"""


@dataclass(frozen=True)
class Miss:
    """A `query` that has no sure hit under these `options`, and its number of `searches`.

    It has only guesses if `approximate` is true, and otherwise no hits.
    """

    query: str
    options: str
    searches: int
    approximate: bool


def find_misses(
    log: str | Path,
    *,
    queries: str | Path | None = None,
    size: int = 20,
    synonyms: str | Path | None = None,
    client: Any = None,
    index: str | None = None,
) -> list[Miss]:
    """Return the `size` commonest queries of a log that found nothing or only guesses.

    `log` and `queries` are as `convert_judgments` takes them with `clicks`. With a `client` and an
    `index`, the commonest queries are searched again, and those that fail now are returned.

    `synonyms` is a file to write proposed synonyms to, from the searches that had no click and were
    followed by one that had. With an `index`, it also gets the synonyms that are stored, since
    storing a file replaces them.
    """
    if (client is None) != (index is None):
        raise InputError("`client` and `index` go together")
    check_outputs([log, queries], [synonyms])
    searched = None if index is None else Index(client, index)
    with SearchLog([log, queries]) as read:
        if synonyms is not None:
            write_proposals(read, synonyms, searched)
        return misses_in(read, size, searched)


def misses_in(log: SearchLog, size: int, index: Index | None) -> list[Miss]:
    """Return the commonest misses: as they were logged, or as the index answers now."""
    if size < 0:
        raise InputError("the size cannot be negative")
    if index is None:
        logged = islice(log.rows(_LOGGED), size)
        return [Miss(text, options, count, bool(guess)) for text, options, count, guess in logged]
    return list(islice(_still_missed(log, index), size))


def write_proposals(log: SearchLog, path: str | Path, index: Index | None) -> int:
    """Write the proposed synonyms with those that the index has, and return how many are new."""
    known, rules = KnownPairs(), list[Rule]()
    if index:
        known, rules = load_known_pairs(searcher_of(index).cluster, index.name)
    stored = set(rules)
    proposed = [each for each in propose_synonyms(log, index) if each[0] not in stored]
    with write_atomically(path) as out:
        out.writelines(f"{line}\n" for line in proposal_lines(proposed, known, rules))
    return len(proposed)


def _still_missed(log: SearchLog, index: Index) -> Iterator[Miss]:
    # A missing index is an error, and not a fault of each query.
    searcher_of(index).state()
    with progress("searching", "queries") as advance:
        for text, options, count, is_prefix in log.rows(_ALL, most=_MOST_SEARCHED):
            mode, filters, *_ = SearchOptions.parse(options)
            mode = mode._replace(prefix=bool(is_prefix))
            try:
                found = index.search(text, size=0, filters=filters, **mode._asdict())
            except InputError as error:
                _log.warning("%s", printable(f"{text!r} cannot be searched again: {error}"))
                continue
            advance(1)
            if found.approximate or not found.total:
                yield Miss(text, options, count, found.approximate)
