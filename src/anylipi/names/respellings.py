"""Lists other spellings and names of a name's words: Gangapur for Gangapuram, Mysuru for Mysore."""

from collections.abc import Collection, Iterator, Sequence
from functools import cache

from anylipi.analyzer import Token, alternates, script_of
from anylipi.conventions import entries_in, mentions

# The letters that an ending must leave.
_SHORTEST_STEM = 3


def other_spellings(words: Sequence[str], off: Collection[str]) -> Iterator[tuple[int, int, str]]:
    """Yield each as (start, end, word), by the tables that are not `off`."""
    for start, end, entry, _ in () if "places" in off else mentions(words, "places"):
        names = (each for each in entry.of() if each != " ".join(words[start:end]))
        yield from ((start, end, name.replace(" ", "")) for name in names)
    for at, word in enumerate(words):
        found = [] if word.isascii() else alternates(word, [Token(word, 0, len(word), word)])
        read = [each.word for each in found if not each.is_doubtful]
        yield from ((at, at + 1, each) for each in (*read, *with_usual_ending(word, off)))


def with_usual_ending(word: str, off: Collection[str]) -> list[str]:
    """Return a place's name with the usual form of its ending, if it has another."""
    return [each for each in with_each_ending(word)[:1] if each != word and "places" not in off]


def with_each_ending(word: str) -> list[str]:
    """Return a place's name with each form of its ending in its script, the usual one first."""
    cuts = (cut for cut in range(_SHORTEST_STEM, len(word) - 1) if word[cut:] in _endings())
    cut = next(cuts, None)
    return [word[:cut] + each for each in _endings()[word[cut:]]] if cut else []


@cache
def _endings() -> dict[str, list[str]]:
    return {
        ending: [each for each in entry.of() if script_of(each) == script_of(ending)]
        for entry in entries_in("endings")
        for ending in entry.of()
    }
