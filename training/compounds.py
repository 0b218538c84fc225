"""Make the dictionary by which compounds are split.

python -m training.compounds DATA
"""

import math
import re
import sys
from collections import Counter, defaultdict
from pathlib import Path

from anylipi.analyzer import LANGUAGES, repair
from anylipi.compounds.dictionary import POOLED, write_dictionary
from anylipi.compounds.splitting import VOUCHING, best_splits
from anylipi.transliteration.directions import native_forms
from training import sources

# As for `commonness-1.npz`.
_MOST_WORDS, _RAREST_RANK = 40_000, 250_000
# The sounds of a pooled word. A longer one is nearly always inflected, or a compound itself.
_POOLED_SIZES = range(5, 11)
# A piece is a word too if this many compounds have it beside another word.
_PRODUCTIVE = 3
# One word ends in these ways in different languages: stōtra, stōtram, stōtraṃ.
_ENDING = re.compile("a[mṃṁ]?$")


def write_compound_words(data: Path) -> None:
    """Write `words-1.npz` into the package."""
    phrases, scripts = sources.phrases(data), defaultdict(dict)
    for code, words in sources.frequent_words(data, phrases).items():
        own = scripts[LANGUAGES[code].script]
        for rank, (sounds, _) in enumerate(native_forms(words[:_MOST_WORDS]), 1):
            own[sounds] = max(math.log(_RAREST_RANK / rank), own.get(sounds, 0))
    del scripts["Arabic"]
    files = sorted(data.glob("pairs/*.train.tsv.gz"))
    words = {repair(row[0]) for path in files for row in sources.rows_of(path, header=False)}
    forms = native_forms(sorted(words.union(*(each.native for each in phrases))))
    pooled = {sounds: 1.0 for sounds, script in forms if script in scripts}
    for own in scripts.values():
        pooled |= {x: max(value, pooled.get(x, 0)) for x, value in own.items()}
    # For now any word vouches for the piece beside it, so that those pieces can be counted.
    write_dictionary({**scripts, POOLED: dict.fromkeys(_in_each_form(pooled), VOUCHING)})
    counts = Counter(
        piece
        for script in scripts
        for row in best_splits([x for x, own in forms if own == script], script).values()
        for piece in {piece for split in row for piece in split.pieces}
    )
    productive = {piece: 1.0 for piece, count in counts.items() if count >= _PRODUCTIVE}
    write_dictionary({**scripts, POOLED: _in_each_form(productive | pooled)})


def _in_each_form(words: dict[str, float]) -> dict[str, float]:
    """Return the words of a size to pool, each with the endings of other languages too."""
    kept = {x: value for x, value in words.items() if len(x) in _POOLED_SIZES}
    others = {_ENDING.sub(end, x): value for x, value in kept.items() for end in ("a", "am")}
    return {x: max(value, kept.get(x, 0)) for x, value in (others | kept).items()}


if __name__ == "__main__":
    write_compound_words(Path(sys.argv[1]))
