"""Reads and writes weights as a JSON file."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from anylipi.errors import InputError
from anylipi.files import read_lines
from anylipi.files.text.streams import name_of
from anylipi.search.weights import Weights

# Weights themselves, a mapping such as `{"fields": {"title": 2}}`, or a JSON file of one.
GivenWeights = Weights | Mapping[str, Any] | str | Path


def to_weights(given: GivenWeights) -> Weights:
    """Return weights given in any form. A weight that is left out gets its default."""
    if isinstance(given, Weights):
        return given
    if isinstance(given, Mapping):
        return Weights.from_json(given)
    if isinstance(given, str | Path):
        return _read(given)
    raise InputError(f"weights are a Weights, a dictionary or a file, not {type(given).__name__}")


def _read(path: str | Path) -> Weights:
    name, text = name_of(path), "\n".join(line for _, line in read_lines(path))
    try:
        values = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{name}:{error.lineno}: not valid JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        values = None
    if not isinstance(values, dict):
        raise InputError(f'{name}: expected an object such as {{"fields": {{"title": 2}}}}')
    try:
        return Weights.from_json(values)
    except (InputError, OverflowError) as error:
        raise InputError(f"{name}: {error}") from None


def weights_text(weights: Weights) -> str:
    """Return the text of a file of weights."""
    return json.dumps(weights.to_json(), indent=2) + "\n"
