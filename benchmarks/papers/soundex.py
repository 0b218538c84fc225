"""Measures how often two spellings of one word get the same IndicSOUNDEX or SILPA key."""

from pathlib import Path
from statistics import fmean

from anylipi.analyzer import LANGUAGES, keys_of
from anylipi.similarity import compare_all
from benchmarks.papers.data import paired_languages, pairs

# The IndicSOUNDEX paper's tables 7, 8 and 5.
PAPER_WORDS = {"hin": 0.938, "mar": 0.926, "pan": 0.880, "tel": 0.944}
PAPER_NAMES = {
    "ben": 0.909,
    "guj": 1.0,
    "hin": 0.965,
    "kan": 0.994,
    "mal": 0.800,
    "mar": 1.0,
    "pan": 0.886,
    "tam": 0.588,
    "tel": 1.0,
}
PAPER_WITH_HINDI = {
    "ben": 0.928,
    "guj": 1.0,
    "kan": 0.994,
    "mal": 0.839,
    "mar": 0.997,
    "pan": 0.881,
    "tam": 0.601,
    "tel": 1.0,
}


def latin_against_native(data: Path):
    """IndicSOUNDEX: native words that have the key of their Latin spelling, on pairs/LANG.dev"""
    yield "language", "paper, words", "paper, names", "ours"
    for code, language in paired_languages(data).items():
        sides = zip(*pairs(data, code, "dev"), strict=True)
        native, latin = (keys_of(side, "indic_soundex")[0] for side in sides)
        rate = fmean(a == b for a, b in zip(native, latin, strict=True))
        yield language.name, PAPER_WORDS.get(code, ""), PAPER_NAMES.get(code, ""), rate


def hindi_against_others(data: Path):
    """Hindi words that match another language's word with the same Latin spelling"""
    yield "language", "pairs", "IndicSOUNDEX, paper", "IndicSOUNDEX, ours", "SILPA, ours"
    hindi = {latin: native for native, latin in pairs(data, "hin", "train")}
    for code, claim in PAPER_WITH_HINDI.items():
        same = [(hindi[lat], word) for word, lat in pairs(data, code, "train") if lat in hindi]
        rates = (fmean(c.match for c in compare_all(same, m)) for m in ("indic-soundex", "silpa"))
        yield LANGUAGES[code].name, len(same), claim, *rates
