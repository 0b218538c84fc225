"""The manual's tables and the chart show the stored figures."""

import re

import pytest

from benchmarks.relevance import chart
from benchmarks.relevance.__main__ import QUICK_SETS
from benchmarks.relevance.figures import read_figures
from benchmarks.relevance.pages import PAGES, TABLES, with_tables
from benchmarks.relevance.run import fits

STALE = "run: python -m benchmarks.relevance.pages"
FIGURES = read_figures()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_tables_are_not_stale(page):
    text = page.read_text(encoding="utf-8")
    assert text == with_tables(text, FIGURES), STALE
    assert text != with_tables(text, {key: value / 2 for key, value in FIGURES.items()})


def test_each_table_stands_once():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    assert sorted(re.findall(r"(?m)^<!-- figures: (.+) -->", text)) == sorted(TABLES)


def test_the_chart_is_not_stale():
    by_system = zip(*chart.bars(FIGURES).values(), strict=True)
    drawn = re.findall(r">(\d\.\d\d)</text>", chart.CHART.read_text(encoding="utf-8"))
    assert drawn == [f"{figure:.2f}" for figures in by_system for figure in figures], STALE


def test_the_quick_form_has_every_family():
    families = {key.set.partition("-")[0] for key in FIGURES}
    assert {key.set.partition("-")[0] for key in FIGURES if fits(key.set, QUICK_SETS)} == families
