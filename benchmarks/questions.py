"""Measures retrieval for romanized questions: by anylipi, by embeddings, and by both together.

    python -m benchmarks.questions DATA --url URL [--model NAME]

`--model` needs sentence-transformers. The questions are XQuAD's Hindi ones. Each word is spelt as a
person romanized it in Dakshina or Aksharantar, or else by ICU. The questions on another subject are
the same ones, asked of Premchand's stories.
"""

import gzip
import random
from collections import Counter, defaultdict
from collections.abc import Mapping
from pathlib import Path
from statistics import mean

import regex

from benchmarks import icu
from benchmarks.sets import QuerySet, parser_for, read_sets, reciprocal_ranks
from benchmarks.systems import Search, anylipi_index
from benchmarks.tables import print_header, print_row

_DEVANAGARI, _LATIN = regex.compile(r"[\u0900-\u0963]+"), regex.compile("[a-z]+")
# The share of their trigrams that a sentence and its romanization have in common, at least.
_ALIGNED = 0.25
_SHARES = (0, 0.5, 0.6, 0.7, 1)
# Reciprocal rank fusion's usual constant (Cormack et al. 2009), and the hits that it takes of each.
_K, _FUSED = 60, 10


def _spellings(data: Path) -> dict[str, list[str]]:
    """Return people's spellings of Hindi words, from held-out pairs and from aligned sentences."""
    found, typed = defaultdict(list), defaultdict(list)
    for row in icu.read_lines(data / "jobs/corpora/romanized-hin.jsonl.gz"):
        words = _LATIN.findall(row["text"].lower())
        typed[len(words)].append((words, _trigrams(" ".join(words))))
    for row in icu.read_lines(data / "jobs/corpora/phrases-hin.jsonl.gz"):
        native, own = _DEVANAGARI.findall(row["text"]), _trigrams(_by_icu(row["text"]))
        alike = ((len(own & x) / len(own | x), words) for words, x in typed[len(native)] if x)
        share, words = max(alike, default=(0, []))
        for word, spelling in zip(native, words, strict=True) if share > _ALIGNED else ():
            if _letters(_by_icu(word)) & _letters(spelling):
                found[word].append(spelling)
    for line in gzip.decompress((data / "pairs/hin.dev.tsv.gz").read_bytes()).decode().splitlines():
        word, spelling = line.split("\t")[:2]
        found[word].append(spelling)
    return dict(found)


def _by_icu(text: str) -> str:
    return icu.derive(text)["roman"]


def _letters(word: str) -> set[str]:
    return set(word) - set("aeiou") or set(word)


def _trigrams(text: str) -> set[str]:
    return {text[at : at + 3] for at in range(len(text) - 2)}


def _romanized(questions: Mapping[str, str], spellings: dict[str, list[str]]) -> dict[str, str]:
    rng, counts = random.Random(0), Counter()

    def spelt(word: regex.Match) -> str:
        counts[word[0] in spellings] += 1
        return rng.choice(spellings.get(word[0]) or [_by_icu(word[0])])

    typed = {name: _DEVANAGARI.sub(spelt, text) for name, text in questions.items()}
    print(f"People spelt {counts[True] / counts.total():.0%} of the words, and ICU the rest.")
    return typed


def _fused(*runs: icu.Run) -> icu.Run:
    scores = defaultdict(Counter)
    for run in runs:
        for question, hits in run.items():
            scores[question].update({x: 1 / (_K + n) for n, (x, _) in enumerate(hits[:_FUSED], 1)})
    return {question: each.most_common() for question, each in scores.items()}


def _top_three(run: icu.Run, questions: QuerySet) -> float:
    return mean(rank >= 1 / 3 for rank in reciprocal_ranks(run, questions.relevant))


def _compare(search: Search, name: str, plain: QuerySet, kinds: dict[str, dict[str, str]]) -> None:
    from sentence_transformers import SentenceTransformer, util

    model, documents = SentenceTransformer(name), list(icu.read_lines(plain.corpus))
    vectors = model.encode([each["text"] for each in documents])
    print_header("in the top three", "anylipi", "embeddings", "both", "both, with min_match 0.5")
    for kind, questions in kinds.items():
        nearest = util.semantic_search(model.encode(list(questions.values())), vectors)
        dense = {
            question: [(documents[hit["corpus_id"]]["_id"], hit["score"]) for hit in hits]
            for question, hits in zip(questions, nearest, strict=True)
        }
        ours, sure = search(questions), search(questions, min_match=0.5)
        runs = ours, dense, _fused(ours, dense), _fused(sure, dense)
        print_row(kind, *(_top_three(run, plain) for run in runs))


def main() -> None:
    """Print a table of the three ways to retrieve, and one of `min_match`."""
    parser = parser_for(__doc__)
    parser.add_argument("--model", help="a sentence-transformers model to compare with")
    options = parser.parse_args()
    client = icu.connect(options.url)
    (plain,), (stories,) = (read_sets(options.data, [x]) for x in ("plain-hin", "quotes-passages"))
    typed = _romanized(plain.queries, _spellings(options.data))
    with (
        anylipi_index(client, "bench-questions", icu.read_lines(plain.corpus)) as search,
        anylipi_index(client, "bench-stories", icu.read_lines(stories.corpus)) as elsewhere,
    ):
        if options.model:
            _compare(search, options.model, plain, {"romanized": typed, "Hindi": plain.queries})
        print_header(
            "min_match", "in the top three", "on another subject, no hit", "or only guesses"
        )
        for share in _SHARES:
            found, others = (each(typed, min_match=share) for each in (search, elsewhere))
            sure = elsewhere(typed, guesses=False, min_match=share)
            silent = (mean(float(not hits) for hits in run.values()) for run in (others, sure))
            print_row(str(share), _top_three(found, plain), *silent)


if __name__ == "__main__":
    main()
