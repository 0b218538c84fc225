"""Proposes synonyms from reformulations: a search with no click, and then another with one."""

from collections import Counter
from collections.abc import Iterator

from anylipi.index import Index
from anylipi.overrides.pair_files import SOLR_MARK, solr_lines
from anylipi.overrides.synonym_files import synonym_lines
from anylipi.relevance.logs.database import SearchLog
from anylipi.relevance.options import query_key
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.planning.plan import Kind
from anylipi.search.synonyms.table import Rule, words_in

# A later search is taken to be for something else.
_LONGEST_WAIT_SECONDS = 120
# A proposal needs this many visits, and this share of the first query's searches. People who move
# on to another subject scatter over many queries, so no one of those gets such a share.
_FEWEST_VISITS, _LEAST_SHARE = 2, 0.1
# A longer phrase is a new question, and not another word for the same thing.
_MOST_WORDS = 3

# Searches of one text in a row, as for its next page or a facet, are one step. A query that gets
# more clicks than reformulations is not failing.
_REFORMULATIONS = """
WITH marked AS (
    SELECT *, key IS NOT lag(key) OVER (PARTITION BY session ORDER BY time, number) AS is_new
    FROM searches WHERE session IS NOT NULL
), numbered AS (
    SELECT *, sum(is_new) OVER (PARTITION BY session ORDER BY time, number) AS step FROM marked
), steps AS (
    SELECT
        session, step, key, min(time) AS start, max(time) AS end,
        max(CASE WHEN number IN clicked THEN number END) AS chosen,
        min(is_prefix) AS is_prefix
    FROM numbered GROUP BY session, step
), pairs AS (
    SELECT
        session, key, chosen,
        lead(key) OVER visit AS next,
        lead(chosen) OVER visit AS next_chosen,
        lead(is_prefix) OVER visit AS is_next_prefix,
        lead(start) OVER visit - end AS wait
    FROM steps WINDOW visit AS (PARTITION BY session ORDER BY step)
), totals AS (
    SELECT key, count(*) AS searches, count(chosen) AS successes FROM steps GROUP BY key
), clicks AS (
    SELECT search, min(document) AS document FROM hits WHERE clicks GROUP BY search
)
SELECT key, next, visits, is_prefix, document FROM (
    SELECT
        key, next, count(DISTINCT session) AS visits, min(is_next_prefix) AS is_prefix,
        max(next_chosen) AS search
    FROM pairs WHERE chosen IS NULL AND next_chosen AND coalesce(wait, 0) <= :longest
    GROUP BY key, next
) JOIN totals USING (key) JOIN clicks USING (search)
WHERE visits >= :share * searches AND visits > successes
"""


def propose_synonyms(log: SearchLog, index: Index | None) -> list[tuple[Rule, int]]:
    """Return one-way rules, each with the visits that suggest it, the most first.

    Only the words that changed are kept: `bapu quotes` and `gandhi quotes` give `bapu => gandhi`.
    People also click before they have finished a word. With an index, it is finished for them.
    """
    visits = Counter[Rule]()
    found = log.rows(_REFORMULATIONS, longest=_LONGEST_WAIT_SECONDS, share=_LEAST_SHARE)
    for first, second, count, is_prefix, document in found:
        # The rest of a word is a completion, and not a synonym.
        if second.startswith(first):
            continue
        old, new = _changed(first, _finished(second, document, index) if is_prefix else second)
        if all(0 < len(words_in(side)) <= _MOST_WORDS for side in (old, new)):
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
    if kept := list(solr_lines(known, rules)):
        yield from ("", "# Already stored.", *kept)


def _finished(text: str, document: str, index: Index | None) -> str:
    """Return a query with its last word as the clicked document has it, if that completes it."""
    only = {"ids": {"values": [document]}}
    hits = index.search(text, prefix=True, filters=only).hits if index else []
    matches = [each for hit in hits for each in hit.matches if text.endswith(each.query)]
    if not matches or any(x.kind != Kind.PREFIX and not x.approximate for x in matches):
        return text
    best = max(matches, key=lambda each: (each.kind == Kind.PREFIX, each.weight))
    return text.removesuffix(best.query) + query_key(best.word)


def _changed(first: str, second: str) -> tuple[str, str]:
    """Return two queries without the words that they both start or end with, or any operators."""
    rows = [
        [x.strip('"') for x in text.split() if not x.startswith("-")] for text in (first, second)
    ]
    for end in (0, -1):
        while all(rows) and rows[0][end] == rows[1][end]:
            del rows[0][end], rows[1][end]
    return " ".join(rows[0]), " ".join(rows[1])
