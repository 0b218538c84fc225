"""`evaluate`: measures an index on saved queries, and writes the run and the report."""

from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

from anylipi.overrides.weight_files import GivenWeights, to_weights
from anylipi.overrides.weights import check_weights
from anylipi.relevance.evaluator import Evaluator
from anylipi.relevance.judgments import GivenJudgments, read_judgments
from anylipi.relevance.metrics import NDCG, find_metric
from anylipi.relevance.outputs import check_outputs, open_output
from anylipi.relevance.report import write_report
from anylipi.relevance.results import Evaluation, measure, scored
from anylipi.relevance.runs import trec_lines
from anylipi.relevance.searches import SharedOptions
from anylipi.search.arguments import Names
from anylipi.search.columns.filters import GivenFilters


def evaluate(
    client: Any,
    index: str,
    judgments: GivenJudgments,
    *,
    queries: str | Path | None = None,
    strict: bool = False,
    all_words: bool = False,
    prefix: bool = False,
    min_match: float | None = None,
    fields: Names = (),
    filters: GivenFilters = (),
    group: str | None = None,
    rated_only: bool = False,
    weights: GivenWeights | None = None,
    against: str | Path | None = None,
    metric: str = NDCG,
    run: str | Path | None = None,
    report: str | Path | None = None,
) -> Evaluation:
    """Measure the relevance of an index on saved queries.

    `judgments` is a file of saved queries, or `{query: {document id: rating}}`. `queries` is the
    file of query texts that the BEIR and TREC formats need.

    `strict`, `all_words`, `prefix`, `min_match`, `fields`, `filters` and `group` are the options of
    `Index.search`. They add to the options that a query was saved with. `rated_only` skips the
    hits that have no rating, where they would count as wrong. That suits ratings from clicks.

    `weights` are tried in place of the index's own, and are not stored. `against` sets the result's
    `baseline`: `"match"` for a plain `match` query, or the file of a TREC run. Without it, the
    baseline of `weights` is the index's own.

    `run` and `report` are files to write a TREC run and an HTML report to. The report orders and
    compares queries by `metric`.
    """
    shared = SharedOptions.checked(
        strict, all_words, prefix, min_match, fields, filters, group, rated_only
    )
    check_outputs([judgments, queries, weights], [run, report])
    metric, saved = find_metric(metric), read_judgments(judgments, queries)
    tried = None if weights is None else to_weights(weights)
    with ExitStack() as files:
        run_file, report_file = open_output(files, run), open_output(files, report)
        evaluator = Evaluator(client, index, saved, shared)
        if tried:
            check_weights(tried, evaluator.metadata)
        baseline = None
        if against == "match":
            baseline = scored(evaluator, evaluator.rank_by_plain_match(), "plain match")
        elif against is not None:
            baseline = scored(evaluator, evaluator.read_rankings(against), str(against))
        elif tried:
            baseline = measure(evaluator, evaluator.stored, "the index's weights")
        name = str(weights) if isinstance(weights, str | Path) else "anylipi"
        result = replace(measure(evaluator, tried or evaluator.stored, name), baseline=baseline)
        if run_file:
            for outcome in result.outcomes:
                run_file.writelines(trec_lines(outcome.query.id, outcome.ranking))
        if report_file:
            sides = [baseline, result] if baseline else [result]
            write_report(report_file, evaluator, sides, metric)
    return result
