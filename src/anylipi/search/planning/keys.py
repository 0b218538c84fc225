"""Computes the keys that match a word in documents whose words the lexicon lacks."""

from collections.abc import Sequence

from anylipi.analyzer import keys_of, keys_of_sounds
from anylipi.search.parameters import READINGS, SPELLINGS
from anylipi.search.planning.plan import Keys
from anylipi.transliteration import Model
from anylipi.transliteration.likely_keys import likely_keys
from anylipi.transliteration.model import COMMON_SCRIPT, x_as_ksh

# The scripts that write one spelling most differently.
_SCRIPTS = (COMMON_SCRIPT, "Tamil", "Bengali", "Malayalam", "Arabic")


def keys_for(
    words: Sequence[str], model: Model, language: str | None, has_readings: bool
) -> dict[str, Keys]:
    """Return each repaired word's keys.

    `has_readings` adds the ISO keys of the likeliest ways to write it in Indic scripts, for
    documents that store no spellings.
    """
    likely = likely_keys(words, SPELLINGS, model, language)
    found = {}
    by_rule = keys_of(words, "modified_iso", "indic_soundex")
    for word, (spellings, fine, _), iso, soundex in zip(words, likely, *by_rule, strict=True):
        latin = dict.fromkeys(map(x_as_ksh, spellings[:2])) if has_readings else {}
        forms = [(spelling, script) for spelling in latin for script in _SCRIPTS]
        chances = dict.fromkeys(keys_of(list(latin), "modified_iso")[0], 1.0)
        beams = model.networks.back_transliterator.best(forms, READINGS, language)
        for (_, script), beam in zip(forms, beams, strict=True):
            (keys,) = keys_of_sounds(list(beam), script, "modified_iso")
            for key, chance in zip(keys, beam.values(), strict=True):
                chances[key] = max(chances.get(key, 0), chance / max(beam.values()))
        found[word] = Keys(spellings, fine, iso, soundex, chances)
    return found
