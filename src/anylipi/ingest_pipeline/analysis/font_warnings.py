"""Warns of documents in a legacy font that will not be found by their words."""

import logging
import shlex
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from anylipi.analyzer import visible_text
from anylipi.fonts import font_of, looks_like_other_font
from anylipi.mappings.fields import leaves
from anylipi.terminal import printable

_log = logging.getLogger(__name__)

# How much of a text is judged, and how much is quoted.
_READ, _SHOWN = 2000, 40
# Of each page of an attached index. To look at all would slow attaching.
_SAMPLED = 20


class OtherFonts:
    """Counts the documents of one write that look like a font that anylipi has no table for."""

    def __init__(self) -> None:
        self._count, self._first = 0, ""

    def check(self, place: object, texts: Mapping[str, Sequence[str]]) -> None:
        """Look at a document that is in neither Kruti Dev nor Preeti."""
        for field, values in texts.items():
            for text in (visible_text(value[:_READ]) for value in values):
                if looks_like_other_font(text):
                    self._count += 1
                    self._first = self._first or f"{place}, whose {field!r} is {text[:_SHOWN]!r}"
                    return

    def warn(self) -> None:
        """Log one warning for all of them, if there were any."""
        if self._count:
            _log.warning(
                "%s document(s) look like text in a legacy font, and are found only as typed. The "
                "first is %s. anylipi reads Kruti Dev and Preeti; convert other fonts to Unicode.",
                f"{self._count:,}",
                printable(self._first),
            )


def check_attached(name: str, sources: Sequence[Mapping[str, Any]]) -> None:
    """Warn, once, if the first few of these documents of an attached index are in a legacy font."""
    for source in sources[:_SAMPLED]:
        starts = [visible_text(x[:_READ]) for _, x in leaves(source) if isinstance(x, str)]
        if font := font_of(starts):
            advice = f"`anylipi reindex --from {shlex.quote(name)} --index NEW` makes a copy that"
            _warn_once(name, f"the legacy font {font.name}", f"{advice} is searched as Devanagari")
        elif any(map(looks_like_other_font, starts)):
            _warn_once(name, "what looks like a legacy font", "Convert it to Unicode")


@cache
def _warn_once(name: str, font: str, advice: str) -> None:
    _log.warning("%r has text in %s, which is found only as typed. %s.", name, font, advice)
