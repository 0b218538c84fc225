"""Validates index names and builds request paths."""

from urllib.parse import quote

from anylipi.errors import InputError

MAX_NAME_BYTES = 255
# `*` and `,` would address other indices, `:` another cluster, and `<` starts date arithmetic.
_FORBIDDEN = frozenset('\\/*?"<>|,#: ')


def path(*parts: str) -> str:
    """Join segments into a request path, percent-encoding each: `path("news", "_doc", id)`."""
    if "" in parts:
        # The server would skip the segment, and apply the request to every index or document.
        raise InputError("An index name or a document id is empty.")
    return "/" + "/".join(_segment(part) for part in parts)


def _segment(part: str) -> str:
    if part in (".", ".."):
        return "%2E" * len(part)
    return quote(part, safe="", errors="surrogatepass")


def check_index_name(name: str) -> None:
    """Raise InputError unless `name` is a valid name for a single index or alias."""
    if problem := _name_problem(name):
        raise InputError(f"{name[:MAX_NAME_BYTES]!r} cannot name an index: {problem}.")


def check_search_name(name: str) -> None:
    """Raise InputError unless `name` is an index name, a pattern (`news-*`) or a list (`a,b`)."""
    for position, part in enumerate(name.split(",")):
        # After the first part, a leading minus excludes indices, as in `news-*,-news-old`.
        part = part.removeprefix("-") if position else part
        if problem := _name_problem(part, wildcards=True):
            raise InputError(f"{name[:MAX_NAME_BYTES]!r} cannot name an index: {problem}.")


def is_pattern(name: str) -> bool:
    """Say whether a name is a pattern (`news-*`) or a list (`a,b`)."""
    return "*" in name or "," in name


def _name_problem(name: str, wildcards: bool = False) -> str | None:
    if not name:
        return "it is empty"
    if is_pattern(name) and not wildcards:
        sign = "*" if "*" in name else ","
        return f"it contains {sign!r}, and a pattern or a list can be read but not changed"
    for character in name.replace("*", ""):
        # Zero-width joiners are unprintable, but they are part of the spelling of Indic words.
        if character in _FORBIDDEN or not (character.isprintable() or character in "\u200c\u200d"):
            return f"it contains {character!r}"
    if name[0] in "_-+.":
        return f"it starts with {name[0]!r}"
    if name != name.lower():
        return f"it must be in lower case, as in {name.lower()[:MAX_NAME_BYTES]!r}"
    if len(name.encode()) > MAX_NAME_BYTES:
        return f"it is longer than {MAX_NAME_BYTES} bytes"
    return None
