"""Telling the aligned words that are one word in two scripts from those that only translate."""

from collections.abc import Iterable, Iterator
from statistics import mode

from rapidfuzz.distance import Indel

from anylipi.analyzer import INDIC_SCRIPTS, LATIN, keys_of, script_of, tokenize
from anylipi.errors import InputError
from anylipi.transliteration import load_model
from anylipi.transliteration.mining.alignment import AlignedWords, align_words
from anylipi.transliteration.mining.soundex import mining_soundex

# The paper's: skeletons one letter apart are a pair if the translation is likelier than this.
LIKELY_TRANSLATION = 0.5
# Shorter skeletons often agree by chance, so being shorter counts as a letter of difference.
SHORT_SKELETON = 3
# With a Latin word, the model must be sure. But the names worth teaching are those that it doubts,
# so a possible match is enough for words that the corpus often translates as one another.
SURE_MATCH = 0.9
POSSIBLE_MATCH = 0.3
FREQUENT_TRANSLATION = 0.25
# A corpus is aligned in parts with this many pairs of tokens, about 4,000 sentences and 450 MB.
PART_SIZE = 2_500_000
LONGEST_SENTENCE = 1000

_Sentences = list[tuple[list[str], list[str]]]


def mine(sentences: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """Return the pairs of repaired words that are one word in two scripts, each pair once.

    Each item of `sentences` is a sentence and its translation, and each pair keeps that order.
    """
    pairs: dict[tuple[str, str], None] = {}
    for part in _parts(sentences):
        pairs.update(dict.fromkeys(link[:2] for link in _chosen(part)))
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
    """Judge two Indic words by the paper's rule, and a Latin word by the learned model.

    The paper's skeleton keeps long vowels and drops short ones, and Latin does not tell them apart.
    """
    # Stray words in other scripts are left out, so that each column of the result has one script.
    scripts = [mode(script_of(word) for pair in part for word in pair[side]) for side in (0, 1)]
    if scripts[0] == scripts[1]:
        return []
    links = [link for link in align_words(part) if list(map(script_of, link[:2])) == scripts]
    if LATIN not in scripts:
        return [link for link in links if _skeletons_agree(link)]
    links = [link for link in links if not _has_extra_ending(link)]
    scores = load_model().match([link[:2] for link in links])
    return [
        link
        for link, score in zip(links, scores, strict=True)
        if score >= (POSSIBLE_MATCH if link.probability >= FREQUENT_TRANSLATION else SURE_MATCH)
    ]


def _has_extra_ending(link: AlignedWords) -> bool:
    """Whether one word ends in a consonant more, as `brands` does beside ब्रांड."""
    [[first, second]] = keys_of(link[:2], "coarse")
    return first[-1] != second[-1] and (first[-2:-1] == second[-1] or second[-2:-1] == first[-1])


def _skeletons_agree(link: AlignedWords) -> bool:
    first, second = mining_soundex(link.first), mining_soundex(link.second)
    length = min(len(first), len(second))
    doubts = Indel.distance(first, second) + (length < SHORT_SKELETON)
    return length > 0 and (doubts == 0 or (doubts == 1 and link.probability > LIKELY_TRANSLATION))
