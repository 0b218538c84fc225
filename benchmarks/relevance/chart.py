"""Draws docs/images/relevance.svg from the stored figures.

    python -m benchmarks.relevance.chart [OUTPUT]

Storing figures redraws it. An OUTPUT such as chart.png gives a preview.
"""

import sys
from pathlib import Path

from benchmarks.relevance.figures import MRR, Figures, mean_of, read_figures

CHART = Path(__file__).parents[2] / "docs" / "images" / "relevance.svg"

# A group of sets, and its label in the chart.
ROWS = {
    "words": "A Latin word finds\nits native word",
    "roman": "A native word finds\nits Latin spelling",
    "cross": "One Indic script\nfinds another",
    "lines": "Romanized words\nfind sentences",
    "quotes": "A romanized quotation\nfinds its source",
    "chat": "Bengali chat,\nin either script",
    "people": "A person's name,\nin the other script",
    "initials": "The same,\nwith initials",
    "news": "English names find news:\none language per index",
    "mixed-any": "The same, in a mixed\nindex of ten languages",
    "mixed-one": "The mixed index,\nfiltered to one language",
    "plain": "Questions in the\ndocuments' own script",
}
# A system's label and the colour of its bars. Blue and orange stay apart for colour-blind readers.
SYSTEMS = {
    "anylipi": ("anylipi", "#0b62c4"),
    "icu": ("ICU stack", "#f0a23b"),
    "standard": ("standard analyzer", "#9aa3ad"),
}
_INK, _GRID = "#1f2328", "#e3e6ea"
_BAR = 0.28


def bars(stored: Figures) -> dict[str, list[float]]:
    """Return the MRR of each of SYSTEMS, for each of ROWS."""
    return {row: [mean_of(stored, row, system, MRR) for system in SYSTEMS] for row in ROWS}


def draw(stored: Figures, output: Path = CHART) -> None:
    """Write the chart. It has a white background of its own, so that it reads on a dark page."""
    # Imported here so that the tests can check the chart's figures without matplotlib.
    import matplotlib
    from matplotlib.figure import Figure

    # Keep text as text, and make the file the same on every run.
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "", "text.color": _INK})
    figures = bars(stored)
    figure = Figure(figsize=(7.3, 7.9), layout="constrained", facecolor="white")
    figure.get_layout_engine().set(w_pad=0.15, h_pad=0.1)
    axes = figure.subplots()
    for number, (system, colour) in enumerate(SYSTEMS.values()):
        positions = [row + (number - 1) * _BAR for row in range(len(figures))]
        values = [row[number] for row in figures.values()]
        drawn = axes.barh(positions, values, _BAR, color=colour, label=system)
        weight = "normal" if number else "bold"
        axes.bar_label(drawn, fmt="%.2f", padding=3, fontsize=9, fontweight=weight)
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
    draw(read_figures(), Path(sys.argv[1]) if sys.argv[1:] else CHART)
