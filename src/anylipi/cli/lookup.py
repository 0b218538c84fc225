"""`anylipi lookup`."""

import json

import click

from anylipi.analyzer import tokenize
from anylipi.errors import InputError
from anylipi.files import read_lines
from anylipi.files.text.streams import STANDARD_STREAM
from anylipi.similarity import Lexicon
from anylipi.similarity.lexicon import DEFAULT_TOP
from anylipi.similarity.word_lists import read_word_list
from anylipi.terminal import printable

_LOOK_UPS = {
    "corrections": Lexicon.corrections,
    "variants": Lexicon.variants,
    "rhymes": Lexicon.rhymes,
    "cognates": Lexicon.cognates,
}
_NORMALIZE = "normalize"


@click.command()
@click.argument("kind", type=click.Choice([*_LOOK_UPS, _NORMALIZE]))
@click.argument("text", required=False)
@click.option("--words", "words_file", metavar="FILE", required=True, help="The word list.")
@click.option(
    "--top",
    type=click.IntRange(min=1),
    default=DEFAULT_TOP,
    metavar="N",
    show_default=True,
    help="The most answers for a word.",
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON Lines.")
def command(kind: str, text: str | None, words_file: str, top: int, as_json: bool) -> None:
    """Look up each word of TEXT, or of standard input, by its sound in a word list.

    The list has one word per line, optionally followed by a count, or is running text.
    `normalize` prints the text with each word in the list's standard form.

    \b
    Examples:
      anylipi lookup corrections जमाहिरलाल --words hindi.txt
      anylipi lookup normalize --words hindi.txt < letter.txt
    """
    if text is None and words_file == STANDARD_STREAM:
        raise click.UsageError("give TEXT, since standard input holds the word list")
    if text is not None and not tokenize(text):
        raise InputError(f"there is no word to look up in {text!r}")
    lexicon = Lexicon(read_word_list(words_file))
    lines = (line for _, line in read_lines(STANDARD_STREAM)) if text is None else [text]
    for line in lines:
        if kind == _NORMALIZE:
            normal = lexicon.normalize(line)
            click.echo(_json({"text": normal}) if as_json else printable(normal))
            continue
        for token in tokenize(line):
            matches = _LOOK_UPS[kind](lexicon, token.text, top)
            if as_json:
                click.echo(_json({"word": token.text, "matches": [m._asdict() for m in matches]}))
            else:
                click.echo(printable("\t".join([token.text, *(match.word for match in matches)])))


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
