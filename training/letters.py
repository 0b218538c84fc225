"""Train the character n-gram model that tells a legacy font from Latin text.

python -m training.letters DATA
"""

import math
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Mapping
from pathlib import Path

from anylipi.analyzer import repair
from anylipi.fonts import letters
from anylipi.transliteration import grammar_words
from training import sources

# Frequencies are raised to this power, since a cell of a table is more often a rare word than a
# word of running text is.
_POWER = 0.7
# Each model sees this many words. An n-gram is kept if it is seen more often than the discount.
_WORDS, _DISCOUNT = 100_000, 1.5
_LATIN, _DEVANAGARI = re.compile("[a-z]+"), re.compile("[\u0900-\u0963]+")


def write_letters(data: Path) -> None:
    """Write `letters-1.npz` into the package."""
    held_out = sources.queries(data)
    pairs = {
        path.name[:3]: [
            row for row in sources.rows_of(path, header=False) if row[1] not in held_out
        ]
        for path in sorted(data.glob("pairs/*.train.tsv.gz"))
    }
    phrases = [each for each in sources.phrases(data) if each.is_name]
    latin = [
        (0.45, _frequencies(data, "en")),
        (0.35, Counter(row[1] for rows in pairs.values() for row in rows)),
        (0.1, Counter(word for each in phrases for word in each.latin if word not in held_out)),
        (0.1, Counter(grammar_words.every_spelling())),
    ]
    nepali = Counter(row[0] for row in sources.rows_of(data / "training" / "nepali.tsv.gz"))
    devanagari = [
        (0.55, _frequencies(data, "hi")),
        (0.1, _frequencies(data, "mai")),
        (0.15, nepali),
        (0.1, Counter(row[0] for code in ("hin", "mar", "san") for row in pairs[code])),
        (0.1, Counter(word for each in phrases for word in each.native)),
    ]
    letters.write_models(
        {
            letters.LATIN: _train(_mixed(latin, _LATIN)),
            letters.DEVANAGARI: _train(_mixed(devanagari, _DEVANAGARI)),
        }
    )


def _frequencies(data: Path, code: str) -> dict[str, float]:
    rows = sources.rows_of(data / "training" / f"frequency.{code}.tsv.gz")
    return {word: int(count) ** _POWER for word, count in rows}


def _mixed(lists: list[tuple[float, Mapping[str, float]]], shape: re.Pattern[str]) -> Counter[str]:
    """Return each word's expected count, if each list supplies its share of the words."""
    counts = Counter()
    for share, words in lists:
        kept = [(repair(word), n) for word, n in words.items() if shape.fullmatch(repair(word))]
        scale = share * _WORDS / sum(n for _, n in kept)
        for word, count in kept:
            counts[word] += count * scale
    return counts


def _train(words: Mapping[str, float]) -> tuple[dict[str, float], dict[str, float]]:
    """Return the costs and back-off costs of a model with absolute discounting."""
    following = defaultdict(Counter)
    for word, count in words.items():
        padded = f"{letters.START}{word}{letters.END}"
        for at in range(1, len(padded)):
            for start in range(max(at + 1 - letters.ORDER, 0), at + 1):
                following[padded[start:at]][padded[at]] += count
    chances, left = {}, {}

    def chance(gram: str) -> float:
        if not gram or gram in chances:
            return chances.get(gram, 0)
        return left.get(gram[:-1], 1) * chance(gram[1:])

    for context in sorted(following, key=len):
        total = following[context].total()
        kept = {x: (n - _DISCOUNT) / total for x, n in following[context].items() if n > _DISCOUNT}
        if kept:
            rest = 1 - sum(kept.values())
            for letter, own in kept.items():
                chances[context + letter] = own + rest * chance((context + letter)[1:])
            left[context] = rest
    return tuple({k: -math.log(v) for k, v in table.items() if k} for table in (chances, left))


if __name__ == "__main__":
    write_letters(Path(sys.argv[1]))
