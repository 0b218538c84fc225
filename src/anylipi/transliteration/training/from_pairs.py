"""`train_model`: trains a spelling model on the user's pairs, and saves it."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from anylipi.errors import InputError
from anylipi.transliteration.model import Model
from anylipi.transliteration.model_file import from_bytes, load_model, save_model
from anylipi.transliteration.training import train
from anylipi.transliteration.training.examples import FileOrPair


@dataclass(frozen=True)
class Trained:
    """The new `model`, how many pairs it `used`, and how many were `left_out` as unusable."""

    model: Model
    used: int
    left_out: int


def train_model(
    pairs: str | Path | Iterable[FileOrPair],
    output: str | Path,
    *,
    language: str | None = None,
    model: Model | str | Path | None = None,
    from_scratch: bool = False,
) -> Trained:
    """Train a spelling model on pairs of words, and save it to the file `output`.

    `pairs` is a list such as `[("शॉन", "sean")]`, a file with a pair on each line, or a list of
    such files. `language` is the code of their language, if you know it.

    Training fine-tunes `model`, which is the shipped one by default. With `from_scratch` it starts
    from nothing, and needs a few hundred thousand pairs.
    """
    if model and from_scratch:
        raise InputError("give `model` or `from_scratch`, not both")
    if not Path(output).resolve().parent.is_dir():
        raise InputError(f"{output}: cannot be written: there is no such folder")
    base = None if from_scratch else model if isinstance(model, Model) else load_model(model)
    given = [pairs] if isinstance(pairs, str | Path) else pairs
    trained, used, left_out = train(given, base, language)
    saved = save_model(trained, output)
    # As it will be read from the file: in half precision, and named by its content.
    return Trained(from_bytes(saved, str(output)), used, left_out)
