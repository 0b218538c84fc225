"""Tells a man's form of a name from a woman's: Shantibhai and Shantiben, or Sushil and Sushila."""

from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path

import regex

from anylipi.analyzer import keys_of, script_of, sounds_of
from anylipi.analyzer.sounds import column
from anylipi.analyzer.tables import read_table
from anylipi.names import parameters as p
from anylipi.transliteration import readable

_INFORMAL = column("informal")
# In these scripts, a single consonant at the end of a word is spoken with no vowel.
_SILENT_END = regex.compile(
    r"(?<!\p{InSC=Virama}|ं)[[\p{Deva}\p{Beng}\p{Guru}\p{Gujr}]&&\p{InSC=Consonant}--[यয়]]$"
    r"|[\p{Arab}--[اہهیےوعء]]$",
    regex.V1,
)
# A shorter name is as often a man's with its a, as Rama and Shiva are.
_SHORTEST_FEMININE = 5


def differ(ours: Sequence[str], theirs: Sequence[str]) -> bool:
    """Say whether two words have the endings of a man and a woman. Each comes with the next."""
    return {_gender(*ours), _gender(*theirs)} == {"man", "woman"}


def feminine_cost(longer: str, shorter: str, unsure: float) -> float:
    """Return the cost of a final a or i that only `longer` has, which marks a woman's name.

    If that a may be just the inherent vowel of an Indic word, it costs less, and only as far as
    the classifier is `unsure` of the pair.
    """
    ours, theirs, is_arabic = (
        _key(longer),
        _key(shorter),
        "Arabic" in map(script_of, (longer, shorter)),
    )
    # Urdu writes that a as a heh, and a fine key has i for the y of Vijay.
    ours = ours[:-1] + "a" if longer.endswith("ہ") and not shorter.endswith("h") else ours
    ends_in_vowel = theirs.endswith(tuple("aeiou")) and not shorter.endswith("ay")
    vowels = str.maketrans("", "", "aeiouv" if is_arabic else "a")
    if ends_in_vowel or not ours.endswith(("a", "i")):
        return 0
    if ours[:-1].translate(vowels) != theirs.translate(vowels):
        return 0
    is_silent = bool(_SILENT_END.search(shorter)) or (is_arabic and shorter.isascii())
    is_silent &= len(ours) >= _SHORTEST_FEMININE
    is_written = ours.endswith("i") or sounds_of(longer).endswith("ā") or longer.endswith("ہ")
    if is_silent and (is_written or longer.isascii()):
        return p.FEMININE_COST
    is_written |= (longer + shorter).isascii()
    return (p.FEMININE_COST if is_written else p.LAST_A_COST * unsure) * (unsure > 0)


@lru_cache(maxsize=1 << 16)
def _gender(word: str, following: str = "") -> str:
    said, after = _said(word), _said(following)
    joined = (x for end, x in _endings().items() if said.endswith(end) and said[: -len(end) - 1])
    return next(joined, _endings().get(after, ""))


@cache
def _endings() -> dict[str, str]:
    rows = read_table("genders", Path(__file__).parent)
    return {_said(x): row["gender"] for row in rows for x in row["endings"].split()}


def _said(word: str) -> str:
    """Return a word as it is commonly typed, without a last a. A key would merge bhai and bai."""
    return sounds_of(readable(word)).translate(_INFORMAL).removesuffix("a")


@lru_cache(maxsize=1 << 16)
def _key(word: str) -> str:
    return keys_of([word], "fine")[0][0]
