"""Terminal output: progress bars, and escaping of control characters in users' text."""

import json
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

# Control characters could move the cursor or recolour the screen; overrides could reorder a line.
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    """Return the text with control characters and bidirectional overrides escaped."""
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)


def printable_json(value: Any) -> str:
    """Return one line of JSON, with Indic text readable and control characters escaped."""
    text = json.dumps(value, ensure_ascii=False)
    return _CONTROLS.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


@contextmanager
def progress(
    label: str, unit: str, total: int | None = None, *, shown: bool = True
) -> Iterator[Callable[[int], object]]:
    """Yield a function that advances a bar on standard error, if that is a terminal."""
    if not (shown and sys.stderr.isatty()):
        yield lambda _: None
        return
    from tqdm import tqdm

    with tqdm(desc=label, unit=f" {unit}", total=total, unit_scale=True, leave=False) as bar:
        yield bar.update
