"""Computes the romanization and the rule-based phonetic keys of repaired words.

A word in a script that is neither Indic nor Latin is returned unchanged.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence

from anylipi.analyzer.scripts import INDIC_SCRIPTS, LATIN, SCRIPTS, script_of
from anylipi.analyzer.sounds import CONSONANTS, VOWELS, column, sounds_of
from anylipi.analyzer.tables import Rule, compile_rules, read_table, rewrite


def _rules(key: str) -> list[Rule]:
    rows = (row for row in read_table("keys") if row["key"] == key)
    return compile_rules(rows, V=VOWELS, C=CONSONANTS)


_ISO, _MODIFIED, _SOUNDEX, _COARSE = map(column, ("iso", "modified", "soundex", "coarse"))
_COARSE[ord("A")] = "a"
_MODIFIED_RULES, _SOUNDEX_RULES, _COARSE_RULES = map(_rules, ("modified", "soundex", "coarse"))
_FINAL_A = re.compile(f"(?<=.[{CONSONANTS}])a$", re.MULTILINE)
_REPEAT = re.compile(r"(.)(?=\1)")
# ISO 15919 puts a colon where two letters would be misread as one: a:i is not ai.
_MISREAD = re.compile("(?<=a)(?=[iu])|(?<=[kgcjṭḍtdpbɽ])(?=h)")
_ISO[ord(":")] = ":"


def iso(word: str) -> str:
    """Return the word in ISO 15919: लक्ष्मी is `lakṣmī`. Latin words stay as they are."""
    if script_of(word) not in INDIC_SCRIPTS:
        return word
    return _MISREAD.sub(":", sounds_of(word)).translate(_ISO) or word


def _modified(sounds: str, script: str) -> str:
    if SCRIPTS[script]["final_a"] == "silent":
        sounds = _FINAL_A.sub("", sounds)
    return rewrite(sounds, _MODIFIED_RULES).translate(_MODIFIED)


def _soundex(sounds: str, _: str) -> str:
    lines = rewrite(sounds, _SOUNDEX_RULES).split("\n")
    firsts = "\n".join([line[:1] for line in lines]).translate(_MODIFIED).split("\n")
    rests = "\n".join([line[1:] for line in lines]).translate(_SOUNDEX)
    keys = [first[:1] + rest for first, rest in zip(firsts, rests.split("\n"), strict=True)]
    return _REPEAT.sub("", "\n".join(keys))


def _coarse(sounds: str, _: str) -> str:
    return _REPEAT.sub("", rewrite(sounds, _COARSE_RULES).translate(_COARSE))


def _fine(sounds: str, script: str) -> str:
    return _REPEAT.sub("", _modified(sounds, script).replace("y", "i"))


_KEYS: dict[str, Callable[[str, str], str]] = {
    "modified_iso": _modified,
    "indic_soundex": _soundex,
    "coarse": _coarse,
    "fine": _fine,
}


def keys_of(words: Sequence[str], *names: str) -> list[list[str]]:
    """Return one list for each key in `names`, holding that key for every word.

    `keys_of(["लक्ष्मी"], "fine", "coarse")` is `[["laksmi"], ["lksm"]]`. One call for many words is
    far faster than a call for each. The keys are:

    - `modified_iso` and `indic_soundex`, from the IndicSOUNDEX paper;
    - `fine`, which is modified ISO with no doubled letters and with y as i;
    - `coarse`, a consonant skeleton that also merges voiced and unvoiced consonants.
    """
    groups: defaultdict[tuple[str, int], list[int]] = defaultdict(list)
    for position, word in enumerate(words):
        script = script_of(word)
        # `sounds_of` picks its rules for a Latin word by its diacritics, so it cannot be batched.
        groups[script, position if script == LATIN and not word.isascii() else -1].append(position)
    results = [list(words) for _ in names]
    for (script, _), positions in groups.items():
        if script not in SCRIPTS:
            continue
        sounds = sounds_of("\n".join([words[position] for position in positions]))
        for name, result in zip(names, results, strict=True):
            for position, key in zip(
                positions, _KEYS[name](sounds, script).split("\n"), strict=True
            ):
                result[position] = key or result[position]
    return results


def keys_of_sounds(sounds: Sequence[str], script: str, *names: str) -> list[list[str]]:
    """Like `keys_of`, but for strings of sounds. `script` decides whether a final a is silent."""
    text = "\n".join(sounds)
    return [_KEYS[name](text, script).split("\n")[: len(sounds)] for name in names]


def modified_iso(word: str) -> str:
    """Return ISO 15919 without diacritics, aspiration or a silent final vowel: सुरेश is `sures`."""
    return keys_of([word], "modified_iso")[0][0]


def indic_soundex(word: str) -> str:
    """Return the IndicSOUNDEX key: the first sound in modified ISO, then a code per consonant."""
    return keys_of([word], "indic_soundex")[0][0]
