from dataclasses import fields

import numpy as np

from anylipi.relevance.ascent import Ascent
from anylipi.relevance.grid import grid_around
from anylipi.search.weights import Weights, changes, value_of, with_value

GRID = {"fields.title": [0.5, 1.0, 2.0, 4.0], "fields.text": [0.5, 1.0, 2.0, 4.0]}
QUERIES = 20


def climb(scores, shares=(1.0,) * QUERIES):
    def by_fields(weights):
        return np.array(scores(*(value_of(weights, name) for name in GRID)), float)

    found = Ascent(by_fields, np.array(shares), GRID).climb(Weights(), 20)
    return {name: new for name, (_, new) in changes(Weights(), found).items()}


def test_it_finds_weights_that_help_only_together():
    def scores(title, text):
        return [(title >= 2) + (title >= 2 and text == 0.5) + (text == 4) * -0.1] * QUERIES

    assert climb(scores) == {"fields.title": 2, "fields.text": 0.5}


def test_one_querys_gain_moves_nothing():
    assert climb(lambda title, text: [title] + [0] * (QUERIES - 1)) == {}


def test_held_out_queries_have_no_say():
    def scores(title, text):
        return [title] * 10 + [text] * 10

    assert climb(scores, [1.0] * 10 + [0.0] * 10) == {"fields.title": 4}


def test_every_weight_is_tuned_over_values_that_are_all_allowed():
    found = grid_around(Weights(), [], strict=True)
    assert found.keys() == {each.name for each in fields(Weights)} - {"fields"}
    for name, values in found.items():
        assert value_of(Weights(), name) in values
        assert len(values) > 2
        assert [value_of(with_value(Weights(), name, value), name) for value in values] == values
