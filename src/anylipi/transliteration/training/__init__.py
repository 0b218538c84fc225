"""Trains a spelling model on pairs of words, from scratch or by fine-tuning another model."""

import copy
import zlib
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from anylipi.analyzer import LANGUAGES, repair, write
from anylipi.errors import InputError
from anylipi.transliteration.directions import Networks, native_forms
from anylipi.transliteration.language_model import sample_words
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
from anylipi.transliteration.training.examples import Example, FileOrPair, read_examples
from anylipi.transliteration.training.habits import with_habits

_FROM_SCRATCH = Schedule(epochs=3, rate=3e-3, batch=1024)
# The networks score their own training pairs too well. So one spelling in this many is held out
# from them, to train the classifiers on. A set below the minimum has no pairs to spare.
_HELD_OUT, _MIN_PAIRS_TO_HOLD_OUT = 25, 200_000
# A higher learning rate learns a user's names sooner, and forgets more of everything else.
_FINE_TUNING = Schedule(epochs=2, rate=4e-4, batch=256)
# Fine-tuning also trains on this many sampled words per language, with the base model's spellings
# of them, so that it does not forget.
_REHEARSED = 600
_LONGEST_REHEARSED = 18
# A user's pairs are repeated to about this many examples, up to a limit of repeats for each.
_OWN_SHARE = 10_000
_MAX_REPEATS = 400


def train(
    pairs: Iterable[FileOrPair], base: Model | None, language: str | None = None
) -> tuple[Model, int, int]:
    """Train on pairs, or files of them. Return (model, pairs used, pairs left out).

    It fine-tunes a copy of `base`, or trains from scratch if that is None. A pair is left out if it
    is unusable or its words cannot be aligned, as when one is a translation of the other.
    """
    own, unusable = read_examples(pairs, language, base)
    model, used = _fine_tune(base, own) if base else from_scratch(own, with_habits(own))
    return model, used, len(own) - used + unusable


def from_scratch(attested: list[Example], made_up: list[Example]) -> tuple[Model, int]:
    """Train a new model, and return it with the number of `attested` examples that it used.

    The networks also learn from the synthetic examples in `made_up`, but the classifiers do not.
    """
    symbols = Symbols()
    own, others = _aligned(attested, made_up, symbols, WORST_FIT)
    is_large = len(own) >= _MIN_PAIRS_TO_HOLD_OUT
    held_out = {
        spelling
        for (_, spelling, _), _ in own
        if is_large and zlib.crc32(spelling.encode()) % _HELD_OUT == 0
    }
    taught = [each for each in own if each.example.spelling not in held_out] + others
    networks = _fit(None, symbols, taught, _FROM_SCRATCH)
    classifiers = train_classifiers(networks, [each.example for each in own], held_out)
    return Model(networks, classifiers), len(own)


def _fine_tune(base: Model, examples: list[Example]) -> tuple[Model, int]:
    symbols = base.networks.symbols
    own, rehearsed = _aligned(examples, _rehearsal(base), symbols, WORST_OWN_FIT)
    taught = own * max(min(_MAX_REPEATS, _OWN_SHARE // len(own)), 1) + rehearsed
    networks = _fit(copy.deepcopy(base.networks), symbols, taught, _FINE_TUNING)
    return Model(networks, base.classifiers), len(own)


class _Aligned(NamedTuple):
    """An example with its spelling split into one chunk per sound."""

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
    back_transliterator, spellings = (
        networks.back_transliterator.transducer,
        [x.spelling for x in examples],
    )
    # The back-transliterator takes as long as the other two together, so it gets its own thread.
    with ThreadPoolExecutor(1) as pool:
        background = pool.submit(
            trainer.fit_transducer, back_transliterator, spellings, heard, "back-transliterator"
        )
        trainer.fit_transducer(networks.romanizer.transducer, sources, spelt, "romanizer")
        trainer.fit_language_model(networks.language_model, [sounds for sounds, _ in forms])
        background.result()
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
        made_up = sample_words(
            base.networks.language_model, symbols.alphabet, tags, _LONGEST_REHEARSED
        )
        words = [word for sounds in made_up if (word := write(sounds, language))]
        for word, found in zip(words, base.spellings(words, 8, language.code), strict=True):
            if found:
                # Sample a spelling instead of taking the best, to preserve the model's uncertainty.
                probabilities = np.array(list(found.values()))
                spelling = list(found)[
                    random.choice(len(found), p=probabilities / probabilities.sum())
                ]
                examples.append(Example(repair(word), spelling, language.code))
    return examples
