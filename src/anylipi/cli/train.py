"""`anylipi train`."""

import click

from anylipi.transliteration.training.from_pairs import train_model


@click.command("train")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--output", required=True, metavar="FILE", help="Where to write the model.")
@click.option(
    "--language",
    metavar="CODE",
    help="The pairs' language. Default: from a file name such as hin.train.tsv.",
)
@click.option("--model", metavar="FILE", help="The model to build on. Default: the shipped one.")
@click.option(
    "--from-scratch",
    is_flag=True,
    help="Start from an empty model. This needs hundreds of thousands of pairs.",
)
def command(
    files: tuple[str, ...], output: str, language: str | None, model: str | None, from_scratch: bool
) -> None:
    """Train a spelling model on FILEs of pairs: a word, a tab, and the word in another script.

    \b
    Example:
      anylipi train names.tsv --language hin --output names.npz
      anylipi index people.csv --index people --model names.npz
    """
    if model and from_scratch:
        raise click.UsageError("Give --model or --from-scratch, not both.")
    trained = train_model(files, output, language=language, model=model, from_scratch=from_scratch)
    click.echo(f"Trained on {trained.used:,} pairs, and wrote {output}.", err=True)
    if trained.left_out:
        click.echo(f"Left out {trained.left_out:,} that are not one word in two scripts.", err=True)
