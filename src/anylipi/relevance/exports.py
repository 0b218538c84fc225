"""Writes saved queries in the formats of other tools."""

import json
import logging
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any, TextIO

from anylipi.errors import InputError
from anylipi.files import write_atomically
from anylipi.files.tables.writing import write_rows
from anylipi.files.text.decoding import BYTE_ORDER_MARK
from anylipi.messages import FEW, short_list
from anylipi.relevance.evaluator import Evaluator
from anylipi.relevance.judgments import (
    HEADER,
    NOTHING,
    OPTIONS_COLUMN,
    GivenJudgments,
    Judgments,
    SavedQuery,
    label_of,
    rating_text,
    read_judgments,
)
from anylipi.relevance.logs.clicks import rate_by_clicks
from anylipi.relevance.logs.database import SearchLog
from anylipi.relevance.metrics import DEPTH
from anylipi.relevance.outputs import check_outputs
from anylipi.relevance.runs import trec_id
from anylipi.terminal import printable

# These name a query only by its id, so its text needs a file of its own.
NEED_QUERIES = ("beir", "trec")
RANK_EVAL = "rank-eval"

_log = logging.getLogger(__name__)


def convert_judgments(
    judgments: GivenJudgments,
    output: str | Path,
    to: str = "csv",
    *,
    queries: str | Path | None = None,
    queries_output: str | Path | None = None,
    client: Any = None,
    index: str | None = None,
    clicks: bool = False,
) -> int:
    """Write saved queries to `output` in another format, and return how many were written.

    `judgments` and `queries` are as `evaluate` takes them. `to` is `csv`, `quepid`, `workbench`,
    `workbench-csv`, `beir`, `trec` or `rank-eval`. `beir` and `trec` need `queries_output`, a file
    for the query texts. `rank-eval` needs the `client` and the `index` that it is to search.

    With `clicks`, `judgments` is a log, and its hits are rated from 0 to 3. It is a table of
    `query,docid,position,clicked`, or User Behavior Insights records, as `serve --log` writes. If
    it has only events, `queries` is the file of query records. A bad row is logged and left out.
    """
    if to not in (formats := [*WRITERS, RANK_EVAL]):
        raise InputError(f"there is no format {to!r}; there are {', '.join(formats)}")
    if to in NEED_QUERIES and not queries_output:
        raise InputError(f"the format {to} needs `queries_output`, or the texts would be lost")
    if to == RANK_EVAL and (client is None or index is None or queries_output):
        raise InputError(f"{RANK_EVAL} needs `client` and `index`, and takes no `queries_output`")
    check_outputs([judgments, queries], [output, queries_output])
    if not clicks:
        saved = read_judgments(judgments, queries)
    elif isinstance(judgments, str | Path):
        with SearchLog([judgments, queries]) as log:
            saved = rate_by_clicks(log)
    else:
        raise InputError("with `clicks`, give the path of a log")
    if not saved.queries:
        raise InputError("there are no saved queries to write")
    if to != RANK_EVAL or index is None:
        write_judgments(saved, output, to, queries_output)
        return len(saved.queries)
    evaluator = Evaluator(client, index, saved)
    for warning in evaluator.warnings:
        _log.warning("%s", warning)
    write_rank_eval(evaluator, output)
    return len(evaluator.queries)


def write_judgments(
    judgments: Judgments, path: str | Path, form: str, queries: str | Path | None = None
) -> None:
    """Write saved queries in one of `WRITERS`, and perhaps their texts to `queries`."""
    if form != "csv":
        judgments = _only_ratings(judgments, form)
    if form in NEED_QUERIES and any(query.id == label_of(query) for query in judgments.queries):
        numbered = (q._replace(id=f"q{n}") for n, q in enumerate(judgments.queries, 1))
        judgments = Judgments(tuple(numbered))
    # Neither file is replaced unless both could be written.
    with ExitStack() as files:
        WRITERS[form](files.enter_context(write_atomically(path)), judgments)
        if queries is not None:
            out = files.enter_context(write_atomically(queries))
            out.writelines(_query_line(query, form) + "\n" for query in judgments.queries)


def write_rank_eval(evaluator: Evaluator, path: str | Path) -> None:
    """Write a `_rank_eval` request for mean reciprocal rank, with anylipi's own query DSL."""
    clauses = evaluator.settled_clauses(evaluator.stored, range(len(evaluator.queries))).values()
    requests = [
        {
            "id": query.id,
            # `_name` keeps the text, which cannot be read back from the DSL.
            "request": {"query": {"bool": {"must": clause, "_name": query.text}}},
            "ratings": [
                # Hits name the concrete index, so an alias here would match none of them.
                {
                    "_index": evaluator.indices.get(name, evaluator.metadata.index),
                    "_id": name,
                    "rating": _whole(rating, query),
                }
                for name, rating in query.ratings.items()
            ],
        }
        for query, clause in zip(evaluator.queries, clauses, strict=True)
    ]
    with write_atomically(path) as out:
        out.write(_listed({"metric": {"mean_reciprocal_rank": {"k": DEPTH}}}, "requests", requests))


def _only_ratings(judgments: Judgments, form: str) -> Judgments:
    """Drop what only our own CSV can hold, with a warning."""
    lost = {
        "the search options of": [q for q in judgments.queries if q.options],
        "that no hit is right for": [q for q in judgments.queries if NOTHING in q.documents],
    }
    for what, queries in lost.items():
        if queries:
            named = printable(short_list([repr(label_of(q)) for q in queries], FEW))
            _log.warning("the format %s cannot say %s %s; csv can", form, what, named)
    return Judgments(
        tuple(
            SavedQuery(
                query.text if query.id == label_of(query) else query.id,
                query.text,
                {name: rating for name, rating in query.documents.items() if name != NOTHING},
            )
            for query in judgments.queries
        )
    )


def _rows(judgments: Judgments, number: Callable[[float], str]) -> Iterator[tuple[str, ...]]:
    """Queries that share a text and options become one, since these tables have no ids."""
    merged: dict[tuple[str, str], Mapping[str, float | None]] = {}
    for query in judgments.queries:
        documents = query.documents
        if earlier := merged.get(key := (query.text, query.options)):
            documents = {**dict.fromkeys([*earlier, *documents]), **earlier, **query.ratings}
        merged[key] = documents
    width = len(HEADER) + any(options for _, options in merged)
    yield (*HEADER, OPTIONS_COLUMN)[:width]
    for (text, options), documents in merged.items():
        for name, rating in documents.items() or [("", None)]:
            yield (text, name, "" if rating is None else number(rating), options)[:width]


def _csv(out: TextIO, judgments: Judgments) -> None:
    # Without a byte-order mark, Excel misreads UTF-8.
    out.write(BYTE_ORDER_MARK)
    write_rows(out, _rows(judgments, rating_text))


def _quepid(out: TextIO, judgments: Judgments) -> None:
    write_rows(out, _rows(judgments, rating_text), mark=" ")


def _workbench_csv(out: TextIO, judgments: Judgments) -> None:
    write_rows(out, _rows(judgments, str), mark=" ")


def _workbench(out: TextIO, judgments: Judgments) -> None:
    def decimal(rating: float) -> str:
        return f"{rating:.3f}" if round(rating, 3) == rating else str(rating)

    entries = [
        {"query": text, "ratings": [{"docId": n, "rating": decimal(r)} for n, r in ratings.items()]}
        for text, ratings in judgments.ratings.items()
    ]
    out.write(_listed({"name": "anylipi", "type": "IMPORT_JUDGMENT"}, "judgmentRatings", entries))


def _beir(out: TextIO, judgments: Judgments) -> None:
    out.write("query-id\tcorpus-id\tscore\n")
    for query in judgments.queries:
        for name, rating in query.ratings.items():
            out.write(f"{_cell(query.id)}\t{_cell(name)}\t{_whole(rating, query)}\n")


def _trec(out: TextIO, judgments: Judgments) -> None:
    for query in judgments.queries:
        for name, rating in query.ratings.items():
            out.write(f"{trec_id(query.id)} 0 {trec_id(name)} {_whole(rating, query)}\n")


WRITERS: dict[str, Callable[[TextIO, Judgments], None]] = {
    "csv": _csv,
    "quepid": _quepid,
    "workbench": _workbench,
    "workbench-csv": _workbench_csv,
    "beir": _beir,
    "trec": _trec,
}


def _query_line(query: SavedQuery, form: str) -> str:
    if form.startswith("workbench"):
        return _json({"queryText": query.text})
    return _json({"_id": trec_id(query.id) if form == "trec" else query.id, "text": query.text})


def _whole(rating: float, query: SavedQuery) -> int:
    if rating != int(rating):
        raise InputError(
            f"this format takes whole ratings, and {query.text!r} has {rating_text(rating)}; "
            "multiply all the ratings by 10 or 100, which changes no metric"
        )
    return int(rating)


def _cell(text: str) -> str:
    return '"{}"'.format(text.replace('"', '""')) if set(text) & set('"\t\n') else text


def _listed(head: dict[str, Any], key: str, items: list[Any]) -> str:
    """A JSON object with one item of its list on each line, which diffs well."""
    start = "".join(f"  {_json(name)}: {_json(value)},\n" for name, value in head.items())
    lines = ",\n".join(f"    {_json(item)}" for item in items)
    return f"{{\n{start}  {_json(key)}: [\n{lines}\n  ]\n}}\n"


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)
