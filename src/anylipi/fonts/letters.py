"""Scores how unlikely a raw token is as text, with a character n-gram model of words.

A cost is a negative log-probability. `training/letters.py` makes the model, which has Latin words
(English and romanized) and Devanagari ones (Hindi, Marathi and Nepali).
"""

import math
import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

# The number in the file name is its format version.
FILE = Path(__file__).with_name("letters-1.npz")
ORDER = 4
START, END = "^", "$"
# The models' names. The start of a word has no letter to tell them apart by.
LATIN, DEVANAGARI = "latin", "devanagari"
_STEPS = 10

_PIECE = re.compile(r"([\u0900-\u0963]+)|([A-Z]?[a-zß-öø-ÿ]+|[A-Z]+(?![a-z]))|(\d+)|.", re.DOTALL)
_OPENING, _CLOSING, _JOINING = "\"'([‘“#@$*_-", ".,;:!?\"')]’”।%*_", "-‐./'’_,:"
# These costs are set by judgment, since the word lists have no punctuation. A sign is cheap where
# it is usual: around a word, or joining two.
_USUAL_SIGN, _ASCII_SIGN, _OTHER_SIGN, _UNKNOWN_LETTER = 3.0, 7.0, 10.0, 9.0
# For each piece of a token after its first, as in iPhone or 5kg, and for a word in capitals.
_PIECE_COST, _CAPITALS = 3.0, 1.5
# A code is random letters or digits, of any length.
_CODE, _CODE_LETTER, _DIGIT = 4.0, math.log(26), math.log(10)


def cost_of(raw: str) -> float:
    """Return the cost of a text with no spaces: about 7 for `the`, and 33 for `iapk;r`."""
    if raw.isascii() and raw.isalpha() and raw[1:].islower():
        return _latin_cost(raw)
    pieces = list(_PIECE.finditer(raw))
    inner = [piece for piece in pieces if piece.lastindex]
    first, last = (inner[0].start(), inner[-1].end()) if inner else (0, 0)
    cost = _PIECE_COST * max(len(inner) - 1, 0)
    for piece in pieces:
        text, at = piece[0], piece.start()
        if piece[1]:
            cost += _word_cost(text, DEVANAGARI)
        elif piece[2]:
            cost += _latin_cost(text)
        elif piece[3]:
            cost += _CODE + _DIGIT * len(text)
        else:
            usual = _OPENING if at < first else _JOINING if at < last else _CLOSING
            cost += _USUAL_SIGN if text in usual else _ASCII_SIGN if text < "\x80" else _OTHER_SIGN
    return cost


def _latin_cost(word: str) -> float:
    as_code = _CODE + _CODE_LETTER * len(word)
    return min(_word_cost(word.lower(), LATIN), as_code) + _CAPITALS * word[0].isupper()


def _word_cost(word: str, name: str) -> float:
    (costs, backoffs), padded, cost = _model(name), f"{START}{word}{END}", 0.0
    for end in range(2, len(padded) + 1):
        gram = padded[max(end - ORDER, 0) : end]
        while gram and gram not in costs:
            cost += backoffs.get(gram[:-1], 0)
            gram = gram[1:]
        cost += costs.get(gram, _UNKNOWN_LETTER)
    return cost


def write_models(models: Mapping[str, tuple[Mapping[str, float], Mapping[str, float]]]) -> None:
    """Write each model's costs of n-grams, and of backing off from their contexts."""
    arrays: dict[str, Any] = {}
    for name, tables in models.items():
        for number, table in enumerate(tables):
            grams = sorted(table)
            arrays[f"{name}-{number}-grams"] = np.frombuffer(" ".join(grams).encode(), np.uint8)
            steps = [round(table[gram] * _STEPS) for gram in grams]
            arrays[f"{name}-{number}"] = np.clip(steps, 0, 255).astype(np.uint8)
    np.savez_compressed(FILE, **arrays)
    _model.cache_clear()


@cache
def _model(name: str) -> list[dict[str, float]]:
    with np.load(FILE) as arrays:
        return [
            dict(
                zip(
                    arrays[f"{table}-grams"].tobytes().decode().split(" "),
                    (arrays[table] / _STEPS).tolist(),
                    strict=True,
                )
            )
            for table in (f"{name}-0", f"{name}-1")
        ]
