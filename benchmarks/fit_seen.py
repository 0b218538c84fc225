"""Record the runs of sounds in the training words, and write them into the package.

    python -m benchmarks.fit_seen DATA

Run it again if the analyzer's sounds change. The same pairs always give the same filters.
"""

import sys
from pathlib import Path

import numpy as np

from anylipi.analyzer import LANGUAGES, written_sounds
from anylipi.transliteration.seen import FILE, remember
from benchmarks.papers.data import pairs


def main(data: Path) -> None:
    filters = {}
    for code in LANGUAGES:
        words = {word for word, _ in pairs(data, code, "train")}
        filters[code] = remember(written_sounds("\n".join(words)).split("\n"))
    np.savez_compressed(FILE, **filters)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
