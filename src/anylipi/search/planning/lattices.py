"""Turns words into lattices, with one call of each network for all of them.

A transducer goes between Latin letters and Indic sounds. So a word reaches its own kind through
pivots, which are its likeliest outputs, and also as a plain copy of its own symbols.
"""

from collections.abc import Iterator, Mapping, Sequence

from anylipi.analyzer import LATIN
from anylipi.lexicon.walk import LONGEST, Lattice
from anylipi.search.parameters import INDIC_PREFIX_FLOOR, PIVOT_SHARE, PIVOTS, PREFIX_FLOOR
from anylipi.transliteration import Model
from anylipi.transliteration.directions import Direction, Form, native_forms
from anylipi.transliteration.model import x_as_ksh
from anylipi.transliteration.network import Floats
from anylipi.transliteration.pair_features import PIVOT_SCRIPTS
from anylipi.transliteration.transducer import NOTHING

_CONTINUATIONS = ("", "ana", "ri", "hi")


def lattices_of(
    words: Mapping[str, int], scripts: Sequence[str], model: Model, language: str | None
) -> dict[str, list[Lattice]]:
    """Return lattices toward the scripts, for readable words given with their numbers of pivots."""
    found = {word: list[Lattice]() for word in words}
    latin = {word: word for word in words if word.isascii() and len(word) <= LONGEST}
    indic = [word for word in words if not word.isascii() and len(word) <= LONGEST]
    forms = dict(zip(indic, native_forms(indic), strict=True))
    others = [each for each in scripts if each != LATIN]

    def pivots(rows: list[tuple[str, Form]], direction: Direction) -> Iterator[tuple[str, Form]]:
        """Yield each word with its likeliest outputs, in the script of its form."""
        rows = [row for row in rows if words[row[0]]]
        beams = direction.best([form for _, form in rows], PIVOTS, language)
        for (word, (_, script)), outputs in zip(rows, beams, strict=True):
            least = PIVOT_SHARE * max(outputs.values(), default=0)
            likely = [text for text, chance in outputs.items() if chance >= least]
            yield from ((word, (text, script)) for text in likely[: words[word]])

    def add(rows: list[tuple[str, str, Form]], direction: Direction) -> None:
        tables = direction.emit([form for _, _, form in rows], language).split() if rows else []
        for (word, script, _), table in zip(rows, tables, strict=True):
            found[word].append(Lattice(script, direction.transducer, table))

    romanizer, back = model.networks.romanizer, model.networks.back_transliterator
    if others:
        spelt = [(word, text) for word, (text, _) in pivots([*forms.items()], romanizer)]
        rows = [*latin.items(), *spelt]
        add([(word, script, (text, script)) for word, text in rows for script in others], back)
    if LATIN in scripts:
        # The pair classifier compares two Latin words through the same scripts.
        through = {word: PIVOT_SCRIPTS[: 1 if words[word] < PIVOTS else None] for word in latin}
        heard = pivots([(word, (word, x)) for word in latin for x in through[word]], back)
        add([(word, LATIN, form) for word, form in (*forms.items(), *heard)], romanizer)
    for word, symbols in (latin | {word: sounds for word, (sounds, _) in forms.items()}).items():
        for script in [LATIN] if word in latin else others:
            transducer = model.networks.toward(script).transducer
            found[word].append(Lattice(script, transducer, transducer.copying(symbols)))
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
        found = lattices_of({prefix: PIVOTS}, scripts, model, language)[prefix]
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
    latin = {text: PIVOTS for text, _ in texts if LATIN in scripts}
    lattices += (x for row in lattices_of(latin, [LATIN], model, language).values() for x in row)
    return [each._replace(floor=PREFIX_FLOOR, is_prefix=True) for each in lattices]


def _open(table: Floats, prefix: str) -> Floats:
    """Let the last symbol of an Indic prefix be silent, if that is only an inherent vowel."""
    if prefix[-1].isalpha() and len(table) > 1 and native_forms([prefix])[0][0].endswith("a"):
        table = table.copy()
        table[-1, NOTHING] = table[-1].max()
    return table
