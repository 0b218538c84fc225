"""The model file: a NumPy `.npz` of half-precision arrays under a JSON header, with no pickle."""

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

# The classifiers were trained on `pair_features`, so a change to those is a new version.
FORMAT = 1
# New indices get this one of the shipped models. The others serve the indices that they made.
NEWEST = 2
_MAX_UNPACKED = 200_000_000


def load_model(path: str | Path | None = None) -> Model:
    """Return the model in a file that `anylipi train` wrote, or else the shipped one."""
    if path is None:
        return shipped_model(NEWEST)
    try:
        return from_bytes(Path(path).read_bytes(), str(path))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error


def save_model(model: Model, path: str | Path) -> None:
    """Write a model's file."""
    with write_atomically(path) as file:
        file.buffer.write(to_bytes(model))


def shipped_path(number: int) -> Path:
    """Return the file of a shipped model."""
    return Path(__file__).parent / "models" / f"spelling-{number}.npz"


@cache
def shipped_model(number: int) -> Model:
    """Return a shipped model, which is loaded once."""
    return load_model(shipped_path(number))


def to_bytes(model: Model) -> bytes:
    """Return a model's file. The same model always gives the same bytes."""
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
        f"{name}.{place}": array.astype(np.float16)
        for name, network in named.items()
        for place, array in enumerate(network.parameters())
    }
    file = io.BytesIO()
    np.savez(file, header=np.frombuffer(json.dumps(header).encode(), np.uint8), **arrays)
    return file.getvalue()


def from_bytes(data: bytes, source: str) -> Model:
    """Return the model in a file's bytes. `source` names the file in errors."""
    try:
        if (
            sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).filelist)
            > _MAX_UNPACKED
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
        found = [arrays[f"{part}.{place}"].astype(np.float32) for place in range(count)]
        return Network(found[:layers], found[layers : 2 * layers], *found[2 * layers :])

    symbols = Symbols(header["symbols"], header["tags"])
    romanizer, back_transliterator = (
        Transducer(network(part), symbols.alphabet, header["chunks"][part])
        for part in ("speller", "reader")
    )
    networks = Networks.of(symbols, romanizer, back_transliterator, network("language_model"))
    return Model(networks, {pairing: network(f"{pairing}_judge") for pairing in Pairing}, name)
