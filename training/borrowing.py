"""Makes synthetic pairs for Urdu, Sindhi and Tamil by borrowing spellings from other languages.

Those scripts omit sounds that Latin spellings show: short vowels, or voicing.
"""

import random
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from anylipi.analyzer import CONSONANTS, LANGUAGES, VOWELS, repair, write, written_sounds
from anylipi.analyzer.tables import compile_rules, read_table, rewrite
from anylipi.similarity.speech import spoken
from anylipi.transliteration import Model
from anylipi.transliteration.training.examples import Example

_FOLDER = Path(__file__).parent
_ABJAD = compile_rules(read_table("abjad", _FOLDER))
_TAMIL_ROWS = read_table("tamil", _FOLDER)
_TAMIL = compile_rules(_TAMIL_ROWS, V=VOWELS, C=CONSONANTS)
# Words with the same skeleton can differ in their short vowels. Lower borrows more wrong spellings.
_MIN_LOG_ODDS = -3.5


def into_abjad(
    lenders: Sequence[Example], words: Iterable[str], language: str, model: Model
) -> list[Example]:
    """Pair Perso-Arabic `words` with the Latin spellings of their cognates among `lenders`."""
    by_skeleton = defaultdict(list)
    for each, skeleton in zip(lenders, _skeletons([x.word for x in lenders]), strict=True):
        by_skeleton[skeleton].append(each.spelling)
    distinct = list(dict.fromkeys(words))
    found = [
        Example(word, spelling, language)
        for word, skeleton in zip(distinct, _skeletons(distinct), strict=True)
        for spelling in dict.fromkeys(by_skeleton.get(skeleton, ()))
    ]
    log_odds = model.log_odds([each.spelling for each in found], [each.word for each in found])
    return [each for each, value in zip(found, log_odds, strict=True) if value >= _MIN_LOG_ODDS]


def _skeletons(words: list[str]) -> list[str]:
    return rewrite(written_sounds("\n".join(words)), _ABJAD).split("\n")


def into_tamil(lenders: Iterable[Example]) -> list[Example]:
    """Write north Indian names in Tamil by rule, and pair them with their original spellings."""
    generator, examples = random.Random(0), []
    for each in lenders:
        sounds = spoken(each.word)
        for row, (pattern, replacement) in zip(_TAMIL_ROWS, _TAMIL, strict=True):
            if generator.random() < float(row["chance"]):
                sounds = re.sub(pattern, replacement, sounds)
        if word := write(sounds, LANGUAGES["tam"]):
            examples.append(Example(repair(word), each.spelling, "tam"))
    return examples
