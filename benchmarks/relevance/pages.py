"""Writes the manual's relevance tables from the stored figures.

    python -m benchmarks.relevance.pages

In a page, the comment `<!-- figures: NAME -->` stands above the table that `TABLES[NAME]` makes.
"""

import re
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path

from anylipi.analyzer import find_language
from benchmarks.relevance import chart
from benchmarks.relevance.figures import HELD_OUT, MRR, Figures, Key, mean_of, read_figures

_ROOT = Path(__file__).parents[2]
PAGES = (_ROOT / "README.md", _ROOT / "docs" / "benchmarks.md")
_MARKED = re.compile(r"^<!-- figures: (.+) -->\n(?:\n(?:\|.*\n)+)?", re.MULTILINE)

# A row's first cells, and then the sets and the measure of its figures.
Rows = Mapping[str, tuple[str, str]]
_COMPARED = {"standard analyzer": "standard", "ICU stack": "icu", "anylipi": "anylipi"}
_MODES = {"default": "anylipi", "`--all-words`": "all-words", "`--strict`": "strict"}
_INDIC_HITS = "hits-ben hits-hin hits-tam hits-urd"

_FAMILIES = {
    "words": "`words`, 11 languages | a Latin word; 54,000 native words",
    "other-words": "`words`, the other 8 languages | the same, with 10,000 to 54,000 words",
    "roman": "`roman` | a native word; 54,000 Latin words",
    "cross": "`cross` | a word in another Indic script",
    "lines": "`lines` | two romanized words; Wikipedia sentences",
    "news": "`news` | an English name; 1,997 news sentences",
    "plain": "`plain` | a question in the same script; 240 paragraphs",
    "phrases": "`phrases`, 11 languages | any two romanized words, short ones too; 5,000 sentences",
    "romanized": "`romanized` | two native words; romanized sentences",
    "chat": "`chat` | two words of a Bengali comment; comments in the other script",
    "towns": "`towns`, 3 languages | a place's Latin name; a country's places",
    "Sinhala": "Sinhala | its `phrases` and `towns`, which the rows above leave out",
    "people": "`people` | a full name; names in the other script",
    "initials": "`initials` | the same, with given names as initials",
    "quotes-stories": "`quotes-stories` | 4 to 9 romanized words in a row; whole Hindi stories",
    "quotes-passages": "`quotes-passages` | the same; passages of those stories",
    "fonts": "`fonts` | as `phrases-hin`; its sentences in the fonts Kruti Dev and Preeti",
}


def _cell(value: float | None, digits: int = 3) -> str:
    return "" if value is None else f"{value:.{digits}f}"


def _by_system(
    corner: str, systems: Mapping[str, str], rows: Rows, figures: Figures, digits: int = 3
) -> Iterator[list[str]]:
    yield [corner, *systems]
    for label, (sets, measure) in rows.items():
        means = (mean_of(figures, sets, system, measure) for system in systems.values())
        yield [label, *(_cell(mean, digits) for mean in means)]


def _families(figures: Figures) -> Iterator[list[str]]:
    columns = {"standard analyzer": ("standard", MRR), "ICU stack": ("icu", MRR)}
    columns |= {"keys only": ("keys", MRR), "anylipi": ("anylipi", MRR)}
    columns |= {"anylipi, held out": ("anylipi", HELD_OUT)}
    yield ["family", "query; documents", *columns]
    for sets, label in _FAMILIES.items():
        means = (mean_of(figures, sets, *column) for column in columns.values())
        yield [*label.split(" | "), *map(_cell, means)]


def _languages(families: tuple[str, ...], figures: Figures) -> Iterator[list[str]]:
    cells: dict[str, dict[str, str]] = {}
    for key, value in figures.items():
        family, _, code = key.set.partition("-")
        if family in families and key == Key(key.set, "anylipi", MRR):
            text = f"{_cell(value)} ({_cell(figures.get(key._replace(system='icu')))})"
            if in_cluster := figures.get(key._replace(system="in-cluster")):
                text += f" [{_cell(in_cluster)}]"
            name = "English" if code == "eng" else find_language(code).name
            cells.setdefault(name, {})[family] = text
    yield ["language", *(f"`{family}`" for family in families)]
    for name, row in sorted(cells.items()):
        yield [name, *(row.get(family, "") for family in families)]


def _every_hit(figures: Figures) -> Iterator[list[str]]:
    systems = {"ICU stack": "icu", **_MODES}
    rows = {f"`hits-{code}`": f"hits-{code}" for code in ("ben", "hin", "tam", "urd")}
    rows |= {"mean of those four": _INDIC_HITS, "`hits-eng`": "hits-eng", "`lines`": "lines"}
    yield ["precision, recall, silence", *systems]
    for label, sets in rows.items():
        means = (
            [mean_of(figures, sets, system, each) for each in ("precision", "recall", "silence")]
            for system in systems.values()
        )
        yield [label, *(", ".join(_cell(x, 2) for x in each if x is not None) for each in means)]


def _villages(figures: Figures) -> Iterator[list[str]]:
    measures = ("F1 at 0.5", "precision at 0.9")
    yield ["list", *measures]
    for name in sorted({key.set for key in figures if key.set.startswith("villages-")}):
        yield [f"`{name}`", *(_cell(figures[Key(name, "anylipi", each)]) for each in measures)]


TABLES = {
    "families": _families,
    "languages": partial(_languages, ("words", "roman", "cross", "news", "lines", "plain")),
    "languages of jobs": partial(_languages, ("phrases", "romanized", "towns")),
    "every hit": _every_hit,
    "villages": _villages,
    "mixed": partial(
        _by_system,
        "test",
        _COMPARED,
        {
            "any language, MRR@10": ("mixed-any", MRR),
            "any language, precision of the top ten": ("mixed-any", "precision@10"),
            "any language, R-precision": ("mixed-any", "R-precision"),
            "one language, MRR@10": ("mixed-one", MRR),
            "one language, MRR@10, held out": ("mixed-one", HELD_OUT),
        },
    ),
    "mixed with English": partial(
        _by_system,
        "test, with English in the index",
        _COMPARED,
        {
            "any of 11 languages, MRR@10": ("mixed-any-eng", MRR),
            "any of 11 languages, R-precision": ("mixed-any-eng", "R-precision"),
            "one Indic language, MRR@10": ("mixed-one-eng", MRR),
        },
    ),
    "shards": partial(
        _by_system,
        "MRR@10",
        {"one shard": "anylipi", "five shards": "sharded"},
        {"`news`": ("news", MRR), "`lines`": ("lines", MRR)},
    ),
    "language set": partial(
        _by_system,
        "MRR@10",
        {"no language set": "anylipi", "`--language snd`": "told"},
        {"`phrases-snd`": ("phrases-snd", MRR)},
    ),
    "in-cluster": partial(
        _by_system,
        "sets",
        {"ICU stack": "icu", "in-cluster analysis": "in-cluster", "anylipi": "anylipi"},
        {
            "`words` in Hindi, Tamil and Urdu": ("words-hin words-tam words-urd", MRR),
            "`lines` in Hindi and Tamil": ("lines", MRR),
            "`news` in Hindi, Tamil and Urdu": ("news-hin news-tam news-urd", MRR),
            "`plain` in Hindi": ("plain-hin", MRR),
        },
        digits=2,
    ),
    "headline of hits": partial(
        _by_system,
        "one Latin word, searched in sentences",
        {"ICU stack": "icu", "anylipi": "anylipi"},
        {
            f"{label}: {meaning}": (sets, measure)
            for label, sets in (("four Indic languages", _INDIC_HITS), ("English", "hits-eng"))
            for measure, meaning in (
                ("precision", "precision of all the hits"),
                ("recall", "recall"),
                ("silence", "silence"),
            )
        },
        digits=2,
    ),
    "headline": partial(
        _by_system,
        "English names, searched in news sentences",
        _COMPARED,
        {
            "an index for each language: MRR@10": ("news", MRR),
            "one index of ten languages, filtered to one: MRR@10": ("mixed-one", MRR),
            "the same index with no filter: MRR@10": ("mixed-any", MRR),
            "the same index with no filter: share of the top ten that are relevant": (
                "mixed-any",
                "precision@10",
            ),
        },
        digits=2,
    ),
}


def with_tables(page: str, figures: Figures) -> str:
    """Return a page's text with each of its marked tables made from the figures."""

    def table(found: re.Match[str]) -> str:
        header, *rows = (f"| {' | '.join(row)} |" for row in TABLES[found[1]](figures))
        rule = "|---" * (header.count("|") - 1) + "|"
        return "\n".join([f"<!-- figures: {found[1]} -->", "", header, rule, *rows, ""])

    return _MARKED.sub(table, page)


def publish() -> None:
    """Rewrite the pages' tables, and redraw the chart."""
    figures = read_figures()
    for page in PAGES:
        page.write_text(with_tables(page.read_text(encoding="utf-8"), figures), encoding="utf-8")
    chart.draw(figures)


if __name__ == "__main__":
    publish()
