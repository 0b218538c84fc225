"""Tests whether the papers' similarity scores improve the ranking of a search's candidates."""

from pathlib import Path
from statistics import fmean

from anylipi.analyzer import script_of
from anylipi.similarity import feature_similarity, xrphonetic_similarity
from anylipi.similarity.neighbours import Neighbours
from anylipi.transliteration import load_model, readable
from benchmarks.papers.data import word_set

SETS = ("words-hin", "words-tam", "words-urd", "roman-hin", "roman-tam", "cross-hin", "cross-tel")
CANDIDATES = 30
# A score from 0 to 1 is added to the model's log-odds with each of these weights.
WEIGHTS = (1, 3, 10)
MEASURES = {"Xrphonetic": xrphonetic_similarity, "features": feature_similarity}


def reciprocal_rank(scores: dict[str, float], right: set[str]) -> float:
    ranked = sorted(scores, key=scores.__getitem__, reverse=True)[:10]
    return next((1 / rank for rank, word in enumerate(ranked, 1) if word in right), 0)


def set_scores(data: Path, name: str) -> list[float]:
    """Return the model's own MRR, and then its MRR with each measure added at each weight."""
    words, wanted = word_set(data, name)
    words = [word for word in words if readable(word) == word]
    neighbours, model = Neighbours(words, script_of(words[0])), load_model()
    rows = []
    for query, right in wanted.items():
        found = list(dict.fromkeys(neighbours.sounding_like(query, CANDIDATES)))
        odds = model.log_odds([readable(query)] * len(found), found).tolist()
        trials = [odds]
        for measure in MEASURES.values():
            extra = [measure(query, word) for word in found]
            trials += [[a + w * b for a, b in zip(odds, extra, strict=True)] for w in WEIGHTS]
        rows.append([reciprocal_rank(dict(zip(found, t, strict=True)), right) for t in trials])
    return [fmean(column) for column in zip(*rows, strict=True)]


def extra_evidence(data: Path):
    """MRR of a shortlist ranked by the model, alone and with a paper's score added"""
    yield "set", "model", *(f"{name} × {weight}" for name in MEASURES for weight in WEIGHTS)
    rows = {name: set_scores(data, name) for name in SETS}
    yield from ((name, *row) for name, row in rows.items())
    yield "mean", *map(fmean, zip(*rows.values(), strict=True))
