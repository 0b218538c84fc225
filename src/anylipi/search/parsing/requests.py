"""Finds the words that people say around what they want: `mujhe cotton wali saree dikhao`."""

from collections.abc import Sequence

from anylipi.conventions import mentions
from anylipi.search.parsing.function_words import is_function_word


def request_words(words: Sequence[str], texts: Sequence[str]) -> set[int]:
    """Return their positions in a run of repaired `words`, which were typed as `texts`."""
    found = set[int]()
    for start, end, entry, _ in mentions(words, "requests"):
        # `hotels in kavali` is about the town.
        follows_content = start > 0 and not is_function_word(words[start - 1])
        fits = {
            "start": found >= {*range(start)} and end < len(words),
            "end": start > 0 and end == len(words) and (follows_content or start - 1 in found),
            "inside": follows_content and len(words) > 2,
        }
        if fits[entry.kind] and not (start and texts[start].istitle()):
            found.update(range(start, end))
    return found
