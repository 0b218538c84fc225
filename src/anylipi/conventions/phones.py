"""Lists the ways to dial a telephone number: with its country's code, with a 0, or bare."""

import re
from collections.abc import Iterator

from anylipi.conventions.entries import entries_in


def dialled_as(digits: str) -> Iterator[str]:
    """Yield each form of the digits, for every country that they may be a number of."""
    for country in entries_in("phones"):
        code = str(country.value)
        if found := re.fullmatch(f"(?:0|(?:00)?{code}0?)?({country.kind})", digits):
            yield from (start + found[1] for start in ("", "0", code, f"00{code}"))
