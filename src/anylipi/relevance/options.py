"""The options that a saved query is searched with, written as the parameters of `GET /search`."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple, Self
from urllib.parse import parse_qsl, quote

from anylipi.errors import InputError
from anylipi.search.parsing.parse import last_loose_words
from anylipi.search.ranking.terms import Mode

_SWITCHES = ("strict", "all_words", "prefix")
_NAMES = (*_SWITCHES, "min_match", "field", "filter", "sort", "group")
# Only what would not read back is escaped, so that a person can read a value in any script.
_ESCAPED = re.compile(r"[%&+]|[^\S ]|[\x00-\x1f]| \Z")


class SearchOptions(NamedTuple):
    """All that decides a search's hits and their order, apart from its text."""

    mode: Mode = Mode()
    filters: tuple[str, ...] = ()
    sort: tuple[str, ...] = ()
    group: str | None = None

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read options such as `prefix=true&filter=brand:Tata`."""
        given: dict[str, list[str]] = {name: [] for name in _NAMES}
        for name, value in parse_qsl(text, keep_blank_values=True):
            if name not in given:
                raise InputError(f"{name!r} is no search option; there are {', '.join(_NAMES)}")
            given[name].append(value)
        strict, all_words, prefix = (_switch(name, given[name]) for name in _SWITCHES)
        mode = Mode(strict, all_words, prefix, tuple(given["field"]), _share(given["min_match"]))
        group = next(reversed(given["group"]), None) or None
        return cls(mode, tuple(given["filter"]), tuple(given["sort"]), group)

    def normalized(self, text: str | None) -> "SearchOptions":
        """Return the one form that every way of asking for the same search has.

        The order of filters does not matter, and nor does `prefix` if the `text` is finished.
        """
        prefix = self.mode.prefix and (text is None or bool(last_loose_words(text)))
        filters = tuple(sorted(set(self.filters)))
        return self._replace(mode=self.mode._replace(prefix=prefix), filters=filters)

    def __str__(self) -> str:
        pairs = (
            (name, _ESCAPED.sub(lambda x: quote(x[0]), value)) for name, value in self._pairs()
        )
        return "&".join(map("=".join, pairs))

    def _pairs(self) -> Iterator[tuple[str, str]]:
        mode = self.mode
        yield from ((name, "true") for name in _SWITCHES if getattr(mode, name))
        yield from [("min_match", str(mode.min_match))] if mode.min_match else ()
        for name, values in (("field", mode.fields), ("filter", self.filters), ("sort", self.sort)):
            yield from ((name, value) for value in values)
        yield from [("group", self.group)] if self.group else ()


def with_options(text: str, options: str) -> str:
    """Return a query with any options after it: `taj`, or `taj [prefix=true]`."""
    return f"{text} [{options}]" if options else text


def query_key(text: str) -> str:
    """Return what two texts share if they are the same query, as `Chawal` and `chawal` are."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


def read_share(text: str) -> float | None:
    """Return a number from 0 to 1, or None if the text is not one."""
    try:
        share = float(text)
    except ValueError:
        return None
    return share if 0 <= share <= 1 else None


def _switch(name: str, values: Iterable[str]) -> bool:
    *_, value = "false", *values
    if value.lower() not in ("true", "false"):
        raise InputError(f"the search option {name} is true or false, not {value!r}")
    return value.lower() == "true"


def _share(values: Iterable[str]) -> float:
    *_, value = "0", *values
    if (share := read_share(value)) is None:
        raise InputError(f"the search option min_match is a share from 0 to 1, not {value!r}")
    return share
