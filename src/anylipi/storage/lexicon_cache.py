"""Names the files in which this machine caches lexicons. `lexicon.files` reads and writes them."""

import hashlib
import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path


def cache_path(vocabularies: Sequence[str]) -> Path:
    """Return the file for the lexicon of these vocabularies, in `ANYLIPI_CACHE` if that is set."""
    name = hashlib.sha256(",".join(sorted(vocabularies)).encode()).hexdigest()[:24]
    return Path(os.environ.get("ANYLIPI_CACHE") or _user_folder(), "lexicons", name)


def forget(*vocabularies: str) -> None:
    """Delete this machine's file for the lexicon of these vocabularies."""
    path = cache_path(vocabularies)
    for each in (path, path.with_suffix(".lock")):
        with suppress(OSError):
            each.unlink()


def _user_folder() -> str:
    try:
        from platformdirs import user_cache_dir
    except ImportError:
        # A lean install lacks the local engine's packages.
        return str(Path.home() / ".cache" / "anylipi")
    return user_cache_dir("anylipi")
