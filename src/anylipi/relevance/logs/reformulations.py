"""Proposes synonyms from reformulations: a search with no click, and then another with one."""

from collections import Counter
from collections.abc import Iterator

from anylipi.overrides.pair_files import SOLR_MARK
from anylipi.overrides.synonym_files import synonym_lines
from anylipi.relevance.logs.database import SearchLog
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.synonyms.table import Rule, words_in

# A later search is taken to be for something else.
_LONGEST_WAIT_SECONDS = 120
# A proposal needs this many visits, and this share of the first query's searches. People who move
# on to another subject scatter over many queries, so no one of those gets such a share.
_FEWEST_VISITS, _LEAST_SHARE = 2, 0.1
# A longer phrase is a new question, and not another word for the same thing.
_MOST_WORDS = 3

# A query that gets more clicks than reformulations is not failing.
_REFORMULATIONS = """
WITH steps AS (
    SELECT
        session, key, number IN clicked AS is_clicked,
        lead(key) OVER visit AS next,
        lead(number) OVER visit IN clicked AS is_next_clicked,
        lead(time) OVER visit - time AS wait
    FROM searches WHERE session IS NOT NULL
    WINDOW visit AS (PARTITION BY session ORDER BY time, number)
), totals AS (
    SELECT key, sum(NOT skipped) AS searches, sum(number IN clicked) AS successes
    FROM searches GROUP BY key
)
SELECT key, next, visits FROM (
    SELECT key, next, count(DISTINCT session) AS visits FROM steps
    WHERE NOT is_clicked AND is_next_clicked AND next != key AND coalesce(wait, 0) <= :longest
    GROUP BY key, next
) JOIN totals USING (key) WHERE visits >= :share * searches AND visits > successes
"""


def propose_synonyms(log: SearchLog) -> list[tuple[Rule, int]]:
    """Return one-way rules, each with the visits that suggest it, the most first.

    Only the words that changed are kept: `bapu quotes` and `gandhi quotes` give `bapu => gandhi`.
    """
    visits = Counter[Rule]()
    found = log.rows(_REFORMULATIONS, longest=_LONGEST_WAIT_SECONDS, share=_LEAST_SHARE)
    for first, second, count in found:
        old, new = _changed(first, second)
        # The rest of a word is a completion, and not a synonym.
        if all(0 < len(words_in(x)) <= _MOST_WORDS for x in (old, new)) and not new.startswith(old):
            visits[Rule((old,), (new,))] += count
    proposed = (each for each in visits.items() if each[1] >= _FEWEST_VISITS)
    return sorted(proposed, key=lambda each: (-each[1], each[0]))


def proposal_lines(
    proposed: list[tuple[Rule, int]], known: KnownPairs, rules: list[Rule]
) -> Iterator[str]:
    """Yield a synonyms file: the proposals, and then the pairs and rules that an index has."""
    yield SOLR_MARK
    yield "# Proposed from a log, to which anyone can add. Delete any that are wrong."
    for rule, visits in proposed:
        yield from (f"{line}  # {visits:,} visits" for line in synonym_lines([rule]))
    if kept := [*synonym_lines([*rules, *map(Rule, known.always)], known.never, known.off)]:
        yield from ("", "# Already stored.", *kept)


def _changed(first: str, second: str) -> tuple[str, str]:
    """Return two queries without the words that they both start or end with, or any operators."""
    rows = [
        [x.strip('"') for x in text.split() if not x.startswith("-")] for text in (first, second)
    ]
    for end in (0, -1):
        while all(rows) and rows[0][end] == rows[1][end]:
            del rows[0][end], rows[1][end]
    return " ".join(rows[0]), " ".join(rows[1])
