"""Reads and writes model files: a NumPy `.npz` of half-precision arrays with a JSON header.

No pickle is used. The format keeps older names: `speller` is the romanizer, `reader` is the
back-transliterator, and each `judge` is a pair classifier.
"""

import hashlib
import io
import json
import zipfile
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from anylipi.errors import InputError
from anylipi.files import write_atomically
from anylipi.format_versions import check_format
from anylipi.transliteration.directions import Networks
from anylipi.transliteration.model import Model
from anylipi.transliteration.network import Network
from anylipi.transliteration.pair_features import Pairing
from anylipi.transliteration.symbols import Symbols
from anylipi.transliteration.transducer import Transducer

# The stored classifiers depend on `pair_features`, so changing those needs a new format.
FORMAT = 1
# The shipped model that new indices use. An index of format 1 uses model 1, so that stays.
NEWEST = 2
_MAX_UNPACKED_BYTES = 200_000_000


def load_model(path: str | Path | None = None) -> Model:
    """Load a spelling model from the file at `path`, or return the shipped one if `path` is None.

    The file is one that `anylipi train` wrote. It holds no pickle, so loading it runs no code. Pass
    the result as the `model` argument of `transliterate`, `compare` or `Processor`. The shipped
    model is loaded only once, but a file is read on every call.

    Raises `InputError` if the file cannot be read, is not a model, or needs a newer anylipi.
    """
    if path is None:
        return shipped_model(NEWEST)
    try:
        return from_bytes(Path(path).read_bytes(), str(path))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error


def save_model(model: Model, path: str | Path) -> bytes:
    """Write a model to a file, atomically, and return the bytes that were written."""
    data = to_bytes(model)
    with write_atomically(path) as file:
        file.buffer.write(data)
    return data


def shipped_path(number: int) -> Path:
    """Return the path of the shipped model with this number."""
    return Path(__file__).parent / "models" / f"spelling-{number}.npz"


@cache
def shipped_model(number: int) -> Model:
    """Return a shipped model, which is loaded once."""
    return load_model(shipped_path(number))


def to_bytes(model: Model) -> bytes:
    """Serialize a model. The same model always gives the same bytes."""
    networks = model.networks
    romanizer, back_transliterator = (
        networks.romanizer.transducer,
        networks.back_transliterator.transducer,
    )
    named = {
        "speller": romanizer.network,
        "reader": back_transliterator.network,
        "language_model": networks.language_model,
        **{f"{pairing}_judge": classifier for pairing, classifier in model.classifiers.items()},
    }
    header = {
        "format": FORMAT,
        "symbols": networks.symbols.alphabet.symbols,
        "tags": networks.symbols.tags,
        "chunks": {"speller": romanizer.chunks, "reader": back_transliterator.chunks},
        "layers": {name: len(network.weights) for name, network in named.items()},
    }
    arrays: dict[str, Any] = {
        f"{name}.{position}": array.astype(np.float16)
        for name, network in named.items()
        for position, array in enumerate(network.parameters())
    }
    file = io.BytesIO()
    np.savez(file, header=np.frombuffer(json.dumps(header).encode(), np.uint8), **arrays)
    return file.getvalue()


def from_bytes(data: bytes, source: str) -> Model:
    """Deserialize a model. `source` names the file in error messages."""
    try:
        if (
            sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).filelist)
            > _MAX_UNPACKED_BYTES
        ):
            raise ValueError("too large")
        with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
            header = json.loads(arrays["header"].tobytes())
            check_format(source, header["format"], FORMAT)
            return _assemble(header, arrays, hashlib.sha256(data).hexdigest()[:12])
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile) as error:
        raise InputError(f"{source} is not an anylipi model, or is damaged") from error


def _assemble(header: dict[str, Any], arrays: Mapping[str, Any], name: str) -> Model:
    def network(part: str) -> Network:
        layers = header["layers"][part]
        count = 2 * layers + (f"{part}.{2 * layers}" in arrays)
        found = [arrays[f"{part}.{position}"].astype(np.float32) for position in range(count)]
        return Network(found[:layers], found[layers : 2 * layers], *found[2 * layers :])

    symbols = Symbols(header["symbols"], header["tags"])
    romanizer, back_transliterator = (
        Transducer(network(part), symbols.alphabet, header["chunks"][part])
        for part in ("speller", "reader")
    )
    networks = Networks.of(symbols, romanizer, back_transliterator, network("language_model"))
    return Model(networks, {pairing: network(f"{pairing}_judge") for pairing in Pairing}, name)
