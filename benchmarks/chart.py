"""Draws docs/images/relevance.svg from the tables of docs/benchmarks.md.

    python -m benchmarks.chart [OUTPUT]

Run it after you change one of the charted figures. An OUTPUT such as chart.png gives a preview.
"""

import sys
from itertools import groupby
from pathlib import Path

DOCS = Path(__file__).parents[1] / "docs"
CHART = DOCS / "images" / "relevance.svg"

# The first cell of a table's row, and its label in the chart.
ROWS = {
    "`words`, 11 languages": "A Latin word finds\nits native word",
    "`roman`": "A native word finds\nits Latin spelling",
    "`cross`": "One Indic script\nfinds another",
    "`lines`": "Romanized words\nfind sentences",
    "`chat`": "Bengali chat,\nin either script",
    "`people`": "A person's name,\nin the other script",
    "`initials`": "The same,\nwith initials",
    "`news`": "English names find news:\none language per index",
    "any language, MRR@10": "The same, in a mixed\nindex of ten languages",
    "one language, MRR@10": "The mixed index,\nfiltered to one language",
    "`plain`": "Questions in the\ndocuments' own script",
}
# A table's column, and the colour of its bars. Blue and orange stay apart for colour-blind readers.
SYSTEMS = {"anylipi": "#0b62c4", "ICU stack": "#f0a23b", "standard analyzer": "#9aa3ad"}
_INK, _GRID = "#1f2328", "#e3e6ea"
_BAR = 0.28


def read_figures(page: str) -> dict[str, list[float]]:
    """Return the figures of SYSTEMS for each of ROWS, from the page's tables that have them all."""
    found = {}
    for is_table, lines in groupby(page.splitlines(), lambda line: line.startswith("|")):
        header, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines)
        if is_table and SYSTEMS.keys() <= set(header):
            for row in (row for row in rows if row[0] in ROWS):
                found[row[0]] = [float(row[header.index(system)]) for system in SYSTEMS]
    if missing := [row for row in ROWS if row not in found]:
        raise ValueError(f"no table of {', '.join(SYSTEMS)} has the row {missing[0]}")
    return {row: found[row] for row in ROWS}


def draw(figures: dict[str, list[float]], output: Path) -> None:
    """Write the chart. It has a white background of its own, so that it reads on a dark page."""
    # Imported here so that the tests can check the chart's figures without matplotlib.
    import matplotlib
    from matplotlib.figure import Figure

    # Keep text as text, and make the file the same on every run.
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "", "text.color": _INK})
    figure = Figure(figsize=(7.3, 7.3), layout="constrained", facecolor="white")
    figure.get_layout_engine().set(w_pad=0.15, h_pad=0.1)
    axes = figure.subplots()
    for number, (system, colour) in enumerate(SYSTEMS.items()):
        positions = [row + (number - 1) * _BAR for row in range(len(figures))]
        values = [row[number] for row in figures.values()]
        bars = axes.barh(positions, values, _BAR, color=colour, label=system)
        weight = "normal" if number else "bold"
        axes.bar_label(bars, fmt="%.2f", padding=3, fontsize=9, fontweight=weight)
    axes.set_yticks(range(len(figures)), [ROWS[row] for row in figures])
    axes.set(xlim=(0, 1.08), ylim=(len(figures) - 0.5, -0.5), xticks=[0, 0.5, 1], axisbelow=True)
    axes.set_xlabel(
        "Mean reciprocal rank at 10 (1 means the first hit is always right)", fontsize=9
    )
    axes.tick_params(length=0, colors=_INK)
    axes.grid(axis="x", color=_GRID)
    axes.spines[:].set_visible(False)
    figure.legend(loc="outside upper center", ncols=len(SYSTEMS), frameon=False, fontsize=11)
    figure.savefig(output, dpi=96, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    text = (DOCS / "benchmarks.md").read_text(encoding="utf-8")
    draw(read_figures(text), Path(sys.argv[1]) if sys.argv[1:] else CHART)
