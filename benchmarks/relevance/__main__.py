"""Measures relevance, and fails if it has fallen below the stored figures.

    python -m benchmarks.relevance DATA [--quick] [--store]

`make relevance DATA=...` and `make relevance-quick DATA=...` install what it needs and run it.
docs/benchmarks.md describes the systems, the measures and the tolerances.
"""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

import anylipi
from benchmarks import icu
from benchmarks.relevance import pages
from benchmarks.relevance.figures import STORED, Figures, changes, read_figures, write_figures
from benchmarks.relevance.run import BASELINES, SYSTEMS, fits, measure, set_names
from benchmarks.tables import print_header, print_row

# Every family, in its weakest languages and across the main scripts.
QUICK_SETS = """chat-* cross-hin cross-tam cross-urd fonts-krutidev hits-eng hits-hin hits-urd
initials-* lines-hin mixed-any news-hin news-tam news-urd people-* phrases-hin phrases-sin
phrases-snd plain-hin quotes-* roman-ben romanized-hin romanized-urd towns-* villages-tam words-hin
words-kas words-tam words-urd""".split()  # noqa: SIM905
QUICK_SYSTEMS = ("anylipi", "strict")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "python -m benchmarks.relevance",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("data", type=Path, help="the folder of sets.tsv, sets/ and corpora/")
    add("--url", help="an OpenSearch; default: the local engine")
    add("--quick", action="store_true", help="some sets of every family, in about five minutes")
    add("--sets", nargs="+", metavar="PATTERN", help="only sets such as 'news-*'")
    systems = (
        "`keys` has no vocabulary, `sharded` has five shards, and `told` has the language set. "
        "Default: all but the baselines, `standard` and `icu`"
    )
    add("--systems", nargs="+", choices=SYSTEMS, help=systems)
    add("--figures", type=Path, default=STORED, help="a file of stored figures, for other data")
    add("--store", action="store_true", help="accept the results as the stored figures")
    return parser


def verdict(stored: Figures, now: Figures) -> bool:
    """Print what moved beyond its tolerance or has no stored figure. Say whether all is well."""
    moved = changes(stored, now)
    problems = [f"FELL  {each}" for each in moved if each.gain < 0]
    problems += [f"NEW   {', '.join(key)}: no stored figure" for key in now if key not in stored]
    print("", *(f"rose  {each}" for each in moved if each.gain > 0), *problems, sep="\n")
    if moved or problems:
        print("If that is as you meant, accept it with --store.")
    else:
        print(f"All {len(now)} figures are within tolerance.")
    return not problems


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit code."""
    parser = _parser()
    options = parser.parse_args(arguments)
    if not (options.data / "sets.tsv").is_file():
        parser.error(f"{options.data} has no sets.tsv; see benchmarks/README.md")
    patterns = options.sets or (QUICK_SETS if options.quick else ["*"])
    ours = [each for each in SYSTEMS if each not in BASELINES]
    systems = options.systems or (QUICK_SYSTEMS if options.quick else ours)
    stored, present = read_figures(options.figures), set_names(options.data)
    expected = [*patterns, *(key.set for key in stored if fits(key.set, patterns))]
    if absent := [each for each in expected if not any(fits(name, [each]) for name in present)]:
        parser.error(f"{options.data} has no set {absent[0]!r}; choose others with --sets")
    client = icu.connect(options.url) if options.url else anylipi.connect()
    now: Figures = {}
    print_header("set", "system", "measure", "stored", "now")
    for found in measure(client, options.data, [n for n in present if fits(n, patterns)], systems):
        for key, value in found.items():
            print_row(*key, stored.get(key, ""), value)
        now |= found
    if not now:
        parser.error("none of those systems runs on those sets")
    if not options.store:
        return 0 if verdict(stored, now) else 1
    write_figures(stored | now, options.figures)
    print(f"\nStored {len(now)} figures in {options.figures}.")
    if options.figures == STORED:
        pages.publish()
    return 0


if __name__ == "__main__":
    sys.exit(main())
