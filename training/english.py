"""Makes synthetic pairs by writing English words in Indic scripts, from their pronunciations.

A teacher network sees graphones, which are letters paired with the phones they stand for. It learns
from real pairs how each script writes them, and then transcribes the whole pronouncing dictionary.
The shipped model sees only letters, and learns English pronunciation from the result.
"""

import random
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

import numpy as np

from anylipi.analyzer import LANGUAGES, repair, write
from anylipi.analyzer.tables import read_table
from anylipi.transliteration.directions import Direction, native_forms
from anylipi.transliteration.symbols import GAP, Symbols, with_gaps
from anylipi.transliteration.training.alignment import WORST_OWN_FIT, align_spellings, invert
from anylipi.transliteration.training.descent import Schedule
from anylipi.transliteration.training.examples import Example
from anylipi.transliteration.training.networks import Shape, Trainer, new_transducer
from training.sources import rows_of

_TEACHER, _SCHEDULE = Shape((256, 128), chunks=384), Schedule(epochs=5, rate=3e-3, batch=512)
# A language is listed twice if its script is far from English, or if it often writes English words.
_LANGUAGES = "ben ben guj hin hin kan mal mal mar nep ori pan sin snd tam tam tel urd urd"
# How many languages each word is written in, and each everyday word. More improves the model on
# English words, and worsens it on Indic ones.
_COPIES, _EVERYDAY_COPIES = 3, 10
_BEAM = 4
_GRAPHONES = 400
_PRIVATE_USE = 0xE000


def pronunciations(data: Path) -> dict[str, str]:
    """Return the first CMUdict pronunciation of each alphabetic word, in the analyzer's sounds."""
    sounds = {row["phone"]: row["sounds"] for row in read_table("phones", Path(__file__).parent)}
    found: dict[str, str] = {}
    for word, phones in rows_of(data / "training" / "cmudict.tsv.gz"):
        if word.isascii() and word.isalpha() and len(word) > 1:
            said = (sounds[phone.rstrip("012")] for phone in phones.partition("#")[0].split())
            found.setdefault(word, "".join(said))
    return found


def transcribed(
    said: Mapping[str, str], attested: Sequence[Example], everyday: Collection[str]
) -> list[Example]:
    """Return examples that write each word of `said` in a few randomly chosen languages."""
    graphones = _graphones(said)
    teacher = _teacher(graphones, [each for each in attested if each.spelling in graphones])
    generator, languages = random.Random(0), _LANGUAGES.split()
    chosen = {
        word: generator.sample(languages, _EVERYDAY_COPIES if word in everyday else _COPIES)
        for word in graphones
    }
    examples = []
    for code in dict.fromkeys(languages):
        words = [word for word, codes in chosen.items() for each in codes if each == code]
        forms = [(graphones[word], LANGUAGES[code].script) for word in words]
        for spelling, found in zip(words, teacher.best(forms, _BEAM, code), strict=True):
            # Squared, since the teacher's less likely outputs are more often errors than variants.
            drawn = generator.choices([*found, ""], [*(p * p for p in found.values()), 1e-30])[0]
            if word := write(drawn, LANGUAGES[code]):
                examples.append(Example(repair(word), spelling, code))
    return examples


def _graphones(said: Mapping[str, str]) -> dict[str, str]:
    """Encode each word with one symbol per graphone. A rare graphone is just its letter."""
    sources = [sounds + GAP for sounds in said.values()]
    chunks = align_spellings(sources, list(said), Symbols().alphabet, WORST_OWN_FIT)
    units = {
        word: list(zip(word, invert(source, found), strict=True))
        for word, source, found in zip(said, sources, chunks, strict=True)
        if found
    }
    common = Counter(unit for found in units.values() for unit in found).most_common(_GRAPHONES)
    symbols = {unit: chr(_PRIVATE_USE + rank) for rank, (unit, _) in enumerate(common)}
    return {word: "".join(symbols.get(u, u[0]) for u in found) for word, found in units.items()}


def _teacher(graphones: Mapping[str, str], examples: Sequence[Example]) -> Direction:
    symbols = Symbols("".join(sorted({symbol for word in graphones.values() for symbol in word})))
    forms = native_forms([each.word for each in examples])
    sources = [with_gaps(*form) for form in forms]
    chunks = align_spellings(sources, [each.spelling for each in examples], Symbols().alphabet)
    kept = [position for position, found in enumerate(chunks) if found]
    heard = [invert(sources[position], chunks[position]) for position in kept]
    tags = np.array(
        [symbols.tag_ids(forms[position][1], examples[position].language) for position in kept]
    )
    transducer = new_transducer(symbols, _TEACHER, heard)
    words = [graphones[examples[position].spelling] for position in kept]
    Trainer(symbols, tags, _SCHEDULE).fit_transducer(transducer, words, heard, "English teacher")
    return Direction(transducer, symbols, gaps=False)
