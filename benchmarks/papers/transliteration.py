"""Measures the accuracy of transliteration and of language detection."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import fmean

from rapidfuzz.distance import Indel

from anylipi.analyzer import CONSONANTS, LANGUAGES, repair, sounds_of
from anylipi.transliteration import alternatives, load_model
from anylipi.transliteration.mining.soundex import mining_soundex
from anylipi.transliteration.texts import language_of
from benchmarks.papers.data import mined, paired_languages, pairs, sample_order, texts

N_BEST = 10
# The words or sentences sampled from each language. From Latin to Hindi, every word is used.
SAMPLE = 500
TO_LATIN = ("ben", "hin", "tam", "urd")
DETECTED = ("ben", "hin", "mar", "snd", "urd")
METRICS = ("ACC", "mean F", "MRR", "MAPref", "consonants, by letter", "consonants, by word")
# The mining paper's table 4, in the order of METRICS. Gujarati is only in its table 3.
PAPER = {
    "ben": (0.60, 0.91, 0.70, 0.87, 0.95, 0.87),
    "guj": (0.59, 0.89, 0.67, 0.84, 0.97, 0.86),
    "mal": (0.15, 0.78, 0.31, 0.61, 0.88, 0.71),
    "pan": (0.69, 0.92, 0.76, 0.88, 0.73, 0.47),
    "tam": (0.31, 0.82, 0.38, 0.57, 0.86, 0.58),
    "tel": (0.34, 0.87, 0.49, 0.76, 0.93, 0.82),
    "urd": (0.67, 0.92, 0.73, 0.84, 0.94, 0.83),
}


def grouped(found: Iterable[tuple[str, str]]) -> dict[str, set[str]]:
    references = defaultdict(set)
    for source, target in found:
        references[source].add(target)
    return references


def sampled(references: dict[str, set[str]]) -> dict[str, set[str]]:
    return {word: references[word] for word in sorted(references, key=sample_order)[:SAMPLE]}


def consonants(word: str) -> str:
    return "".join(sound for sound in sounds_of(word) if sound in CONSONANTS)


def word_metrics(answers: Sequence[str], references: set[str]) -> tuple[float, ...]:
    """Return one word's METRICS. The first four are those of the NEWS shared tasks."""
    answers = [repair(answer) for answer in answers]
    right = [answer in references for answer in answers]
    by_letter = max(
        Indel.normalized_similarity(consonants(answers[0]), consonants(word)) for word in references
    )
    return (
        right[0],
        # This similarity equals the F-score over the longest common subsequence.
        max(Indel.normalized_similarity(answers[0], word) for word in references),
        1 / (right.index(True) + 1) if any(right) else 0,
        fmean(sum(right[:rank]) / rank for rank in range(1, len(references) + 1)),
        by_letter,
        by_letter == 1,
    )


def measure(references: dict[str, set[str]], to: str, source: str | None) -> list[float]:
    answers = alternatives(list(references), to, top=N_BEST, source=source)
    rows = map(word_metrics, answers, references.values())
    return [fmean(column) for column in zip(*rows, strict=True)]


def from_latin(data: Path):
    """From Latin, on pairs/LANG.dev"""
    yield "to", "words", "top-1", "MRR"
    for code, language in paired_languages(data).items():
        references = grouped((latin, native) for native, latin in pairs(data, code, "dev"))
        if code != "hin":
            references = sampled(references)
        accuracy, _, reciprocal_rank, *_ = measure(references, code, None)
        yield language.name, len(references), accuracy, reciprocal_rank


def to_latin(data: Path):
    """To Latin, top-1: on pairs/LANG.dev, and on words mined from the news with their English"""
    yield "from", "dev", "English words and names"
    for code in TO_LATIN:
        mined_pairs = ((native, latin) for latin, native in mined(data, "eng", code))
        both = (sampled(grouped(found)) for found in (pairs(data, code, "dev"), mined_pairs))
        yield LANGUAGES[code].name, *(measure(each, "latin", code)[0] for each in both)


def detection(data: Path):
    """The share of texts whose language is detected"""
    yield "language", "sentences", "three words"
    model = load_model()
    for code in DETECTED:
        found = texts(data / "jobs" / "corpora" / f"phrases-{code}.jsonl.gz").values()
        sentences = sorted(found, key=sample_order)[:SAMPLE]
        starts = [" ".join(sentence.split()[:3]) for sentence in sentences]
        shares = (fmean(language_of(x, model) == code for x in row) for row in (sentences, starts))
        yield LANGUAGES[code].name, *shares


def from_hindi(data: Path):
    """From Hindi, on mined pairs with equal Soundex keys: ours (the paper's)"""
    yield "to", "words", *METRICS
    for code, claims in PAPER.items():
        found = mined(data, "hin", code)
        equal = grouped((a, b) for a, b in found if mining_soundex(a) == mining_soundex(b))
        references = sampled(equal)
        both = zip(measure(references, code, "hin"), claims, strict=True)
        yield LANGUAGES[code].name, len(references), *(f"{a:.2f} ({b:.2f})" for a, b in both)
