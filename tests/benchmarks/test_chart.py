"""The README's chart shows the figures of docs/benchmarks.md."""

import re

import pytest

from benchmarks.chart import CHART, DOCS, read_figures

PAGE = (DOCS / "benchmarks.md").read_text(encoding="utf-8")


def test_the_chart_is_not_stale():
    by_system = zip(*read_figures(PAGE).values(), strict=True)
    drawn = re.findall(r">(\d\.\d\d)</text>", CHART.read_text(encoding="utf-8"))
    expected = [f"{figure:.2f}" for figures in by_system for figure in figures]
    assert drawn == expected, "run: python -m benchmarks.chart"


def test_a_missing_row_is_named():
    with pytest.raises(ValueError, match="has the row `cross`"):
        read_figures(PAGE.replace("| `cross` |", "| `other` |"))
