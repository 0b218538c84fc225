"""The options that decide a search's hits, which `search`, `evaluate` and `tune` share."""

import click

from anylipi.cli.options import together

# A command gets them under the names that `Index.search` has for them.
search_options = together(
    click.option("--all-words", is_flag=True, help="Require a match of every content word."),
    click.option(
        "--min-match",
        type=click.FloatRange(0, 1),
        metavar="SHARE",
        help="Require a match of this share of the content words: 0.6 suits a question.",
    ),
    click.option("--strict", is_flag=True, help="Require a confident match of every word."),
    click.option("--prefix", is_flag=True, help="The last word may be unfinished."),
    click.option(
        "--field",
        "fields",
        multiple=True,
        metavar="F[^WEIGHT]",
        help="Search only this field, with this weight: name^3. May be repeated.",
    ),
    click.option(
        "--filter",
        "filters",
        multiple=True,
        metavar="F:VALUE",
        help="Keep hits with this value, or in a range such as 'price<=500'. May be repeated.",
    ),
    click.option(
        "--group",
        metavar="F",
        help="Keep only the best hit for each value of this field: document.",
    ),
)
