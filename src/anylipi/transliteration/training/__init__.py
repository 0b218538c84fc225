"""Pairs of words to a spelling model, from scratch or on top of another model."""

import copy
import zlib
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np

from anylipi.analyzer import LANGUAGES, repair, write
from anylipi.errors import InputError
from anylipi.transliteration.directions import Networks, native_forms
from anylipi.transliteration.language_model import babble
from anylipi.transliteration.model import Model
from anylipi.transliteration.symbols import Symbols, with_gaps
from anylipi.transliteration.training import networks as shapes
from anylipi.transliteration.training.alignment import (
    WORST_FIT,
    WORST_OWN_FIT,
    align_spellings,
    invert,
)
from anylipi.transliteration.training.classifiers import train_classifiers
from anylipi.transliteration.training.descent import Schedule
from anylipi.transliteration.training.examples import Example, read_examples
from anylipi.transliteration.training.habits import with_habits

_FROM_SCRATCH = Schedule(epochs=3, rate=3e-3, batch=1024)
# The networks remember their own pairs, so the classifiers learn from one spelling in so many,
# which the networks are not shown. With fewer pairs than the least there are too few to spare.
_HELD_OUT, _LEAST_TO_HOLD_OUT = 25, 200_000
# Bolder learns a user's names sooner, and forgets more of everything else.
_ON_TOP = Schedule(epochs=2, rate=4e-4, batch=256)
# Made-up words of each language, with the base model's spellings of them, keep it from forgetting.
_REHEARSED = 600
_LONGEST_REHEARSED = 18
# A user's pairs are repeated until they are about this many, but no pair more than this often.
_OWN_SHARE = 10_000
_MOST_REPEATS = 400


def train(
    paths: Iterable[str | Path], base: Model | None, language: str | None = None
) -> tuple[Model, int, int]:
    """Return a model trained on the files' pairs, and how many pairs it used and left out.

    With a `base` model, the new one knows all that it did. A pair is left out if its words cannot
    be aligned, as when one translates the other.
    """
    own, unusable = read_examples(paths, language, base)
    model, used = _on_top(base, own) if base else from_scratch(own, with_habits(own))
    return model, used, len(own) - used + unusable


def from_scratch(attested: list[Example], made_up: list[Example]) -> tuple[Model, int]:
    """Return a new model, and how many attested examples it used. Classifiers see only those."""
    symbols = Symbols()
    own, others = _aligned(attested, made_up, symbols, WORST_FIT)
    is_large = len(own) >= _LEAST_TO_HOLD_OUT
    held_out = {
        spelling
        for (_, spelling, _), _ in own
        if is_large and zlib.crc32(spelling.encode()) % _HELD_OUT == 0
    }
    taught = [each for each in own if each.example.spelling not in held_out] + others
    networks = _fit(None, symbols, taught, _FROM_SCRATCH)
    classifiers = train_classifiers(networks, [each.example for each in own], held_out)
    return Model(networks, classifiers), len(own)


def _on_top(base: Model, examples: list[Example]) -> tuple[Model, int]:
    symbols = base.networks.symbols
    own, rehearsed = _aligned(examples, _rehearsal(base), symbols, WORST_OWN_FIT)
    taught = own * max(min(_MOST_REPEATS, _OWN_SHARE // len(own)), 1) + rehearsed
    networks = _fit(copy.deepcopy(base.networks), symbols, taught, _ON_TOP)
    return Model(networks, base.classifiers), len(own)


class _Aligned(NamedTuple):
    """An example with its spelling cut into one chunk to a sound."""

    example: Example
    chunks: list[str]


def _aligned(
    own: list[Example], others: list[Example], symbols: Symbols, worst: float
) -> tuple[list[_Aligned], list[_Aligned]]:
    examples = own + others
    sources = [with_gaps(*form) for form in native_forms([each.word for each in examples])]
    chunks = align_spellings(sources, [each.spelling for each in examples], symbols.alphabet, worst)
    found = list(map(_Aligned, examples, chunks))
    if not any(chunks[: len(own)]):
        raise InputError("no pair could be aligned: each should be one word in two scripts")
    return [x for x in found[: len(own)] if x.chunks], [x for x in found[len(own) :] if x.chunks]


def _fit(
    start: Networks | None, symbols: Symbols, taught: list[_Aligned], schedule: Schedule
) -> Networks:
    examples, spelt = [each.example for each in taught], [each.chunks for each in taught]
    forms = native_forms([each.word for each in examples])
    sources = [with_gaps(*form) for form in forms]
    heard = list(map(invert, sources, spelt))
    networks = start or _untrained(symbols, spelt, heard)
    tags = [symbols.tag_ids(form[1], x.language) for form, x in zip(forms, examples, strict=True)]
    trainer = shapes.Trainer(symbols, np.array(tags), schedule)
    reader, spellings = networks.back_transliterator.transducer, [x.spelling for x in examples]
    # The back-transliterator takes as long as the other two.
    with ThreadPoolExecutor(1) as pool:
        reading = pool.submit(
            trainer.fit_transducer, reader, spellings, heard, "back-transliterator"
        )
        trainer.fit_transducer(networks.romanizer.transducer, sources, spelt, "romanizer")
        trainer.fit_language_model(networks.language_model, [sounds for sounds, _ in forms])
        reading.result()
    return networks


def _untrained(
    symbols: Symbols, spelt: Sequence[Sequence[str]], heard: Sequence[Sequence[str]]
) -> Networks:
    return Networks.of(
        symbols,
        shapes.new_transducer(symbols, shapes.ROMANIZER, spelt),
        shapes.new_transducer(symbols, shapes.BACK_TRANSLITERATOR, heard),
        shapes.new_language_model(symbols),
    )


def _rehearsal(base: Model) -> list[Example]:
    symbols = base.networks.symbols
    random = np.random.default_rng(0)
    examples = []
    for language in LANGUAGES.values():
        tags = symbols.tag_rows([language.script] * _REHEARSED, language.code)
        made_up = babble(base.networks.language_model, symbols.alphabet, tags, _LONGEST_REHEARSED)
        words = [word for sounds in made_up if (word := write(sounds, language))]
        for word, found in zip(words, base.spellings(words, 8, language.code), strict=True):
            if found:
                # Drawn, not the best, so that the base model's doubts are rehearsed as well.
                chances = np.array(list(found.values()))
                spelling = list(found)[random.choice(len(found), p=chances / chances.sum())]
                examples.append(Example(repair(word), spelling, language.code))
    return examples
