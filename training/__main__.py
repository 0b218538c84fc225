"""Train the shipped model and its word lists, and write them into the package.

    python -m training DATA

DATA holds `pairs/`, `training/`, and the benchmark sets, whose queries are not trained on.
"""

import sys
from pathlib import Path

from anylipi.transliteration.model_file import NEWEST, save_model, shipped_model, shipped_path
from anylipi.transliteration.training import from_scratch
from training.examples import gather
from training.word_lists import write_lists


def main(data: Path) -> None:
    first = shipped_model(1)
    attested, made_up = gather(data, first)
    print(f"{len(attested):,} attested pairs, and {len(made_up):,} synthetic", flush=True)
    write_lists(data, attested, first)
    model, used = from_scratch(attested, made_up)
    save_model(model, shipped_path(NEWEST))
    print(f"Wrote {shipped_path(NEWEST)}; {len(attested) - used:,} pairs could not be aligned.")


if __name__ == "__main__":
    if len(sys.argv) != 2 or not Path(sys.argv[1], "training").is_dir():
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
