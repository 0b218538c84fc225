"""Turns words into lattices, with one call of each network for all of them.

A transducer goes between Latin letters and Indic sounds. So a word reaches its own kind through
pivots, which are its likeliest outputs, and also as a plain copy of its own symbols.
"""

from collections.abc import Collection, Iterator, Sequence

from anylipi.analyzer import LATIN
from anylipi.lexicon.walk import LONGEST, Lattice
from anylipi.search.parameters import PIVOT_SHARE, PIVOTS, PREFIX_FLOOR
from anylipi.transliteration import Model
from anylipi.transliteration.directions import Form, native_forms
from anylipi.transliteration.model import COMMON_SCRIPT, x_as_ksh
from anylipi.transliteration.network import Floats
from anylipi.transliteration.transducer import NOTHING

_CONTINUATIONS = ("", "ana", "ri", "hi")


def lattices_of(
    words: Collection[str], scripts: Sequence[str], model: Model, language: str | None
) -> dict[str, list[Lattice]]:
    """Return each readable word's lattices toward the scripts, each with a floor of 0."""
    found = {word: list[Lattice]() for word in words}
    latin = [word for word in found if word.isascii() and len(word) <= LONGEST]
    indic = [word for word in found if not word.isascii() and len(word) <= LONGEST]
    forms, others = native_forms(indic), [each for each in scripts if each != LATIN]
    networks, to_latin, to_indic = model.networks, [*zip(indic, forms, strict=True)], []
    if others:
        spelt = _pivots(indic, model.spellings(indic, PIVOTS, language))
        spellings = [*zip(latin, latin, strict=True), *spelt]
        to_indic = [(word, (text, script)) for word, text in spellings for script in others]
    if LATIN in scripts:
        heard = _pivots(latin, model.readings(latin, PIVOTS))
        to_latin += [(word, (sounds, COMMON_SCRIPT)) for word, sounds in heard]

    def add(rows: list[tuple[str, Form]], is_to_latin: bool) -> None:
        direction = networks.romanizer if is_to_latin else networks.back_transliterator
        tables = direction.emit([form for _, form in rows], language).split() if rows else []
        for (word, (_, script)), table in zip(rows, tables, strict=True):
            found[word].append(
                Lattice(LATIN if is_to_latin else script, direction.transducer, table)
            )

    add(to_indic, False)
    add(to_latin if LATIN in scripts else [], True)
    for word, symbols in (
        *zip(latin, latin, strict=True),
        *((w, f[0]) for w, f in to_latin[: len(indic)]),
    ):
        for script in [LATIN] if word.isascii() else others:
            transducer = networks.toward(script).transducer
            found[word].append(Lattice(script, transducer, transducer.copying(symbols)))
    return found


def _pivots(words: list[str], outputs: list[dict[str, float]]) -> Iterator[tuple[str, str]]:
    for word, found in zip(words, outputs, strict=True):
        least = PIVOT_SHARE * max(found.values(), default=0)
        yield from ((word, text) for text, chance in found.items() if chance >= least)


def prefix_lattices(
    prefix: str, scripts: Sequence[str], model: Model, language: str | None
) -> list[Lattice]:
    """Return the lattices for the start of a word, given in readable form.

    A network takes its input for a whole word. So a Latin prefix is also read with some common
    continuations, whose own symbols are then cut off.
    """
    if not prefix.isascii():
        # The next keystroke may be a vowel sign or a virama, in place of the inherent vowel.
        found = lattices_of([prefix], scripts, model, language)[prefix]
        return [
            x._replace(table=_open(x.table, prefix), floor=PREFIX_FLOOR, is_prefix=True)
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
    lattices += lattices_of([prefix], [LATIN], model, language)[prefix] if LATIN in scripts else []
    return [each._replace(floor=PREFIX_FLOOR, is_prefix=True) for each in lattices]


def _open(table: Floats, prefix: str) -> Floats:
    """Let the last symbol of an Indic prefix be silent, if that is only an inherent vowel."""
    if prefix[-1].isalpha() and len(table) > 1 and native_forms([prefix])[0][0].endswith("a"):
        table = table.copy()
        table[-1, NOTHING] = table[-1].max()
    return table
