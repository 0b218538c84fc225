"""Train the shipped model, its word lists and the verifiers, and write them into the package.

    python -m training DATA [--verifiers]

DATA holds `pairs/`, `training/`, and the benchmark sets, whose queries are not trained on.
"""

import argparse
from pathlib import Path

from anylipi.transliteration.model_file import NEWEST, save_model, shipped_model, shipped_path
from anylipi.transliteration.training import from_scratch
from training.examples import Examples
from training.verifiers import train_verifiers
from training.word_lists import write_lists


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("data", type=Path)
    parser.add_argument("--verifiers", action="store_true", help="keep the spelling model")
    options = parser.parse_args()
    if not (options.data / "training").is_dir():
        parser.error(f"{options.data} has no folder training/")
    first = shipped_model(1)
    examples = Examples(options.data, first)
    if options.verifiers:
        model = shipped_model(NEWEST)
    else:
        attested, made_up = examples.attested, examples.made_up()
        print(f"{len(attested):,} attested pairs, and {len(made_up):,} synthetic", flush=True)
        write_lists(options.data, attested, first)
        model, used = from_scratch(attested, made_up)
        save_model(model, shipped_path(NEWEST))
        print(f"Wrote {shipped_path(NEWEST)}; {len(attested) - used:,} pairs could not be aligned.")
    train_verifiers(options.data, examples, model)


if __name__ == "__main__":
    main()
