"""Prints the papers' tables: `python -m benchmarks.papers DATA [SECTION]...`."""

import argparse
from pathlib import Path

from benchmarks.papers import comparison, lookup, mining, rescoring, soundex, transliteration

# Each function yields a table's header and then its rows. Its docstring is printed as the caption.
SECTIONS = {
    "soundex": (soundex.latin_against_native, soundex.hindi_against_others),
    "compare": (comparison.spelling_pairs,),
    "lookup": (lookup.against_a_scan, lookup.cognates),
    "rescoring": (rescoring.extra_evidence,),
    "mine": (mining.mined_pairs,),
    "transliterate": (
        transliteration.from_latin,
        transliteration.from_hindi,
        transliteration.to_latin,
    ),
    "detect": (transliteration.detection,),
}


def cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.3f}"
    return f"{value:,}" if isinstance(value, int) else str(value)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with pairs/, corpora/ and sets/")
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; default all")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - SECTIONS.keys():
        parser.error(f"unknown section {min(unknown)}")
    for section in arguments.sections or SECTIONS:
        for table in SECTIONS[section]:
            header, *rows = table(arguments.data)
            print(f"\n{table.__doc__}\n")
            for row in (header, ["---"] * len(header), *rows):
                print("|", " | ".join(map(cell, row)), "|", flush=True)


if __name__ == "__main__":
    main()
