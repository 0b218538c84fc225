"""Selects the aligned words that are transliterations of each other, not just translations."""

from collections.abc import Iterable, Iterator
from statistics import mode

from rapidfuzz.distance import Indel

from anylipi.analyzer import INDIC_SCRIPTS, LATIN, keys_of, script_of, tokenize
from anylipi.errors import InputError
from anylipi.transliteration import load_model
from anylipi.transliteration.mining.alignment import AlignedWords, align_words
from anylipi.transliteration.mining.soundex import mining_soundex

# From the mining paper: skeletons that are one letter apart count as a pair if their translation
# probability is above this.
LIKELY_TRANSLATION = 0.5
# Shorter skeletons often agree by chance, so shortness counts as one letter of difference.
SHORT_SKELETON = 3
# A pair with a Latin word needs a high score from the model. But the names worth teaching are those
# that it doubts, so a lower score is enough if the translation probability is high.
SURE_MATCH = 0.9
POSSIBLE_MATCH = 0.3
FREQUENT_TRANSLATION = 0.25
# The corpus is aligned in parts of this many token pairs: about 4,000 sentences and 450 MB.
PART_SIZE = 2_500_000
LONGEST_SENTENCE = 1000

_Sentences = list[tuple[list[str], list[str]]]


def mine(sentences: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """Find the names and loanwords that a text and its translation spell in two scripts.

    Each item of `sentences` is a sentence and its translation. The two sides must be in different
    scripts, Indic or Latin, and only words in each side's main script are paired. For example,
    `mine([("Vikram reads.", "विक्रम पढ़ता है।")])` returns `[("vikram", "विक्रम")]`.

    The result lists each pair once, with its sides in the order of the input. The words are
    repaired and in lower case. Some pairs will be wrong, so review them before you train on them.

    Raises `InputError` if a sentence has over 1,000 words.
    """
    pairs: dict[tuple[str, str], None] = {}
    for part in _parts(sentences):
        pairs.update(dict.fromkeys(aligned[:2] for aligned in _chosen(part)))
    return list(pairs)


def _parts(sentences: Iterable[tuple[str, str]]) -> Iterator[_Sentences]:
    part: _Sentences = []
    size = 0
    for number, pair in enumerate(sentences, 1):
        first, second = map(_words, pair)
        if max(len(first), len(second)) > LONGEST_SENTENCE:
            raise InputError(
                f"sentence {number} has over {LONGEST_SENTENCE} words; put one sentence on a line"
            )
        if first and second:
            part.append((first, second))
            size += len(first) * len(second)
        if size >= PART_SIZE:
            yield part
            part, size = [], 0
    if part:
        yield part


def _words(sentence: str) -> list[str]:
    return [t.word for t in tokenize(sentence) if t.script == LATIN or t.script in INDIC_SCRIPTS]


def _chosen(part: _Sentences) -> list[AlignedWords]:
    """Keep the transliterations: by the paper's rule for Indic pairs, or else by the model.

    The rule cannot serve for Latin. Its skeleton keeps long vowels and drops short ones, and Latin
    spelling does not distinguish them.
    """
    # Stray words in other scripts are left out, so that each column of the result has one script.
    scripts = [mode(script_of(word) for pair in part for word in pair[side]) for side in (0, 1)]
    if scripts[0] == scripts[1]:
        return []
    alignments = [
        aligned for aligned in align_words(part) if list(map(script_of, aligned[:2])) == scripts
    ]
    if LATIN not in scripts:
        return [aligned for aligned in alignments if _skeletons_agree(aligned)]
    alignments = [aligned for aligned in alignments if not _has_extra_ending(aligned)]
    scores = load_model().match([aligned[:2] for aligned in alignments])
    return [
        aligned
        for aligned, score in zip(alignments, scores, strict=True)
        if score >= (POSSIBLE_MATCH if aligned.probability >= FREQUENT_TRANSLATION else SURE_MATCH)
    ]


def _has_extra_ending(aligned: AlignedWords) -> bool:
    """Return whether one word has an extra final consonant, as `brands` has against ब्रांड."""
    [[first, second]] = keys_of(aligned[:2], "coarse")
    return first[-1] != second[-1] and (first[-2:-1] == second[-1] or second[-2:-1] == first[-1])


def _skeletons_agree(aligned: AlignedWords) -> bool:
    first, second = mining_soundex(aligned.first), mining_soundex(aligned.second)
    length = min(len(first), len(second))
    differences = Indel.distance(first, second) + (length < SHORT_SKELETON)
    return length > 0 and (
        differences == 0 or (differences == 1 and aligned.probability > LIKELY_TRANSLATION)
    )
