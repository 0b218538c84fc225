"""Turns words into lattices, with one call of each network for all of them.

A transducer goes between Latin letters and Indic sounds. So a word reaches its own kind through
pivots, which are its likeliest outputs, and also as a plain copy of its own symbols.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from anylipi.analyzer import LATIN
from anylipi.lexicon.walk import LONGEST, Lattice
from anylipi.search.parameters import (
    INDIC_PREFIX_FLOOR,
    PIVOT_SHARE,
    PIVOTS,
    PREFIX_FLOOR,
    SHORTEST_THROUGH_ALL,
)
from anylipi.transliteration import Model
from anylipi.transliteration.directions import Direction, Form, native_forms
from anylipi.transliteration.model import x_as_ksh
from anylipi.transliteration.network import Floats
from anylipi.transliteration.pair_features import PIVOT_SCRIPTS
from anylipi.transliteration.transducer import NOTHING

_CONTINUATIONS = ("", "ana", "ri", "hi")


class Source(NamedTuple):
    """A readable `word`, and the most `pivots` through which it reaches words of its own kind."""

    word: str
    pivots: int = PIVOTS


def lattices_of(
    sources: Iterable[Source], scripts: Sequence[str], model: Model, language: str | None
) -> dict[Source, list[Lattice]]:
    """Return each source's lattices toward the scripts."""
    found = {each: list[Lattice]() for each in sources}
    latin = {x: x.word for x in found if x.word.isascii() and len(x.word) <= LONGEST}
    indic = [x for x in found if not x.word.isascii() and len(x.word) <= LONGEST]
    forms = dict(zip(indic, native_forms([each.word for each in indic]), strict=True))
    others = [each for each in scripts if each != LATIN]

    def pivots(rows: list[tuple[Source, Form]], by: Direction) -> Iterator[tuple[Source, Form]]:
        """Yield each source with its likeliest outputs, in the script of its form."""
        rows = [(source, form) for source, form in rows if source.pivots]
        beams = by.best([form for _, form in rows], PIVOTS, language)
        for (source, (_, script)), outputs in zip(rows, beams, strict=True):
            least = PIVOT_SHARE * max(outputs.values(), default=0)
            likely = [text for text, chance in outputs.items() if chance >= least]
            yield from ((source, (text, script)) for text in likely[: source.pivots])

    def add(rows: list[tuple[Source, str, Form]], direction: Direction) -> None:
        tables = direction.emit([form for _, _, form in rows], language).split() if rows else []
        for (source, script, _), table in zip(rows, tables, strict=True):
            found[source].append(Lattice(script, direction.transducer, table))

    romanizer, back = model.networks.romanizer, model.networks.back_transliterator
    if others:
        spelt = [(source, text) for source, (text, _) in pivots([*forms.items()], romanizer)]
        rows = [*latin.items(), *spelt]
        add([(source, script, (text, script)) for source, text in rows for script in others], back)
    if LATIN in scripts:
        # The pair classifier compares two Latin words through the same scripts.
        is_long = {x: x.pivots == PIVOTS and len(x.word) >= SHORTEST_THROUGH_ALL for x in latin}
        through = {x: PIVOT_SCRIPTS if is_long[x] else PIVOT_SCRIPTS[:1] for x in latin}
        heard = pivots([(x, (x.word, script)) for x in latin for script in through[x]], back)
        add([(source, LATIN, form) for source, form in (*forms.items(), *heard)], romanizer)
    for source, symbols in (latin | {x: sounds for x, (sounds, _) in forms.items()}).items():
        for script in [LATIN] if source in latin else others:
            transducer = model.networks.toward(script).transducer
            found[source].append(Lattice(script, transducer, transducer.copying(symbols)))
    return found


def prefix_lattices(
    prefix: str, scripts: Sequence[str], model: Model, language: str | None
) -> list[Lattice]:
    """Return the lattices for the start of a word, given in readable form.

    A network takes its input for a whole word. So a Latin prefix is also read with some common
    continuations, whose own symbols are then cut off.
    """
    if not prefix.isascii():
        # The next keystroke may be a vowel sign or a virama, in place of the inherent vowel.
        (found,) = lattices_of([Source(prefix)], scripts, model, language).values()
        return [
            x._replace(table=_open(x.table, prefix), floor=INDIC_PREFIX_FLOOR, is_prefix=True)
            for x in found
        ]
    texts = [
        (text, end) for text in dict.fromkeys([prefix, x_as_ksh(prefix)]) for end in _CONTINUATIONS
    ]
    others, direction = (
        [each for each in scripts if each != LATIN],
        model.networks.back_transliterator,
    )
    forms = [(text + end, script) for script in others for text, end in texts]
    tables = iter(direction.emit(forms, language).split() if forms else ())
    lattices = [
        Lattice(script, direction.transducer, next(tables)[: len(text)])
        for script in others
        for text, _ in texts
    ]
    latin = [Source(text) for text, _ in texts if LATIN in scripts]
    lattices += (x for row in lattices_of(latin, [LATIN], model, language).values() for x in row)
    return [each._replace(floor=PREFIX_FLOOR, is_prefix=True) for each in lattices]


def _open(table: Floats, prefix: str) -> Floats:
    """Let the last symbol of an Indic prefix be silent, if that is only an inherent vowel."""
    if prefix[-1].isalpha() and len(table) > 1 and native_forms([prefix])[0][0].endswith("a"):
        table = table.copy()
        table[-1, NOTHING] = table[-1].max()
    return table
