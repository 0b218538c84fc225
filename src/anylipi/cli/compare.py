"""`anylipi compare`."""

import json
from collections.abc import Iterator

import click

from anylipi.errors import InputError
from anylipi.files import read_pairs
from anylipi.similarity import METHODS, Comparison, SilpaResult, compare_all, silpa_compare
from anylipi.similarity.comparison import LEARNED, paired_words
from anylipi.terminal import printable, progress

_BATCH = 1000


@click.command()
@click.argument("words", nargs=-1, metavar="[A B]")
@click.option(
    "--pairs", "pairs_file", metavar="FILE", help="Compare the two words on each line of this file."
)
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default=LEARNED,
    show_default=True,
    help="How to compare them.",
)
@click.option("--model", "model_file", metavar="FILE", help="A model made by `anylipi train`.")
@click.option("--json", "as_json", is_flag=True, help="Print a JSON object for each pair.")
def command(
    words: tuple[str, ...],
    pairs_file: str | None,
    method: str,
    model_file: str | None,
    as_json: bool,
) -> None:
    """Say whether A and B are the same word, in any scripts, with a score from 0 to 1.

    \b
    Examples:
      anylipi compare laxmi लक्ष्मी
      anylipi compare --pairs names.tsv --method xrphonetic --json
    """
    if len(words) != (2 if pairs_file is None else 0):
        raise click.UsageError("give either two words or --pairs FILE")
    pairs = [(words[0], words[1])] if pairs_file is None else list(_checked_pairs(pairs_file))
    model = None
    if model_file is not None:
        from anylipi.transliteration import load_model

        model = load_model(model_file)
    results: list[Comparison] = []
    with progress("Comparing", "pairs", len(pairs)) as advance:
        for start in range(0, len(pairs), _BATCH):
            batch = pairs[start : start + _BATCH]
            results += compare_all(batch, method, model=model)
            advance(len(batch))
    for pair, result in zip(pairs, results, strict=True):
        click.echo(json.dumps(result._asdict()) if as_json else _plain(pair, result, method))


def _checked_pairs(path: str) -> Iterator[tuple[str, str]]:
    for place, a, b in read_pairs(path):
        try:
            paired_words(a, b)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        yield a, b


def _plain(pair: tuple[str, str], result: Comparison, method: str) -> str:
    cells = [" ".join(text.split()) for text in pair]
    cells += ["match" if result.match else "no match", f"{result.score:.3f}"]
    if method == "silpa":
        named = SilpaResult.DIFFERENT
        if result.match:
            named = max(silpa_compare(a, b) for a, b in paired_words(*pair))
        cells.append(named.name.lower().replace("_", " "))
    return printable("\t".join(cells))
