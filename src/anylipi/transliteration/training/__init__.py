"""Pairs of words to a spelling model, from scratch or on top of another model."""

import copy
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from anylipi.analyzer import LANGUAGES, repair, write
from anylipi.errors import InputError
from anylipi.transliteration.directions import Networks, native_forms
from anylipi.transliteration.language_model import babble
from anylipi.transliteration.model import Model
from anylipi.transliteration.symbols import Symbols, with_gaps
from anylipi.transliteration.training import networks as shapes
from anylipi.transliteration.training.alignment import WORST_FIT, WORST_OWN_FIT, align, invert
from anylipi.transliteration.training.classifiers import train_classifiers
from anylipi.transliteration.training.descent import Schedule
from anylipi.transliteration.training.examples import Example, read_examples, with_habits

_FROM_SCRATCH = Schedule(epochs=3, rate=3e-3, batch=1024)
# Words this short count twice. They hold the names and loanwords, whose spelling is hard, and
# would be drowned out by the easy letters of long inflected words.
_SHORT = 10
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
    symbols = base.networks.symbols if base else Symbols()
    examples = own + (_rehearsal(base) if base else with_habits(own))
    forms = native_forms([example.word for example in examples])
    sources = [with_gaps(*form) for form in forms]
    worst = WORST_OWN_FIT if base else WORST_FIT
    chunks = align(sources, [example.spelling for example in examples], symbols.alphabet, worst)
    kept = [place for place, found in enumerate(chunks) if found]
    used = [place for place in kept if place < len(own)]
    if not used:
        raise InputError("no pair could be aligned: each should be one word in two scripts")
    if base:
        kept += used * (min(_MOST_REPEATS, _OWN_SHARE // len(used)) - 1)
    else:
        kept += [place for place in kept if len(examples[place].spelling) <= _SHORT]
    spelt = [chunks[place] for place in kept]
    heard = [invert(sources[place], chunks[place]) for place in kept]
    networks = copy.deepcopy(base.networks) if base else _untrained(symbols, spelt, heard)
    tags = np.array([symbols.tag_ids(forms[place][1], examples[place].language) for place in kept])
    trainer = shapes.Trainer(symbols, tags, _ON_TOP if base else _FROM_SCRATCH)
    romanizer, back_transliterator = (
        networks.romanizer.transducer,
        networks.back_transliterator.transducer,
    )
    trainer.fit_transducer(romanizer, [sources[place] for place in kept], spelt, "romanizer")
    trainer.fit_transducer(
        back_transliterator,
        [examples[place].spelling for place in kept],
        heard,
        "back-transliterator",
    )
    trainer.fit_language_model(networks.language_model, [forms[place][0] for place in kept])
    classifiers = (
        base.classifiers
        if base
        else train_classifiers(networks, [examples[place] for place in used])
    )
    return Model(networks, classifiers), len(used), len(own) - len(used) + unusable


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
