"""Makes the verifier's examples by searching real words for real words.

Each query has a right answer from the training pairs, and the other words that it finds are the
negatives. The pairs list few of a word's spellings, so a find that may well be right is left out.
"""

import math
import random
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar

from anylipi.analyzer import LANGUAGES, LATIN, keys_of, repair, script_of, sounds_of, stems, write
from anylipi.transliteration import Model
from anylipi.transliteration.commonness import COMMON, commonness_of
from anylipi.transliteration.model import COMMON_SCRIPT
from anylipi.transliteration.training.examples import Example
from anylipi.transliteration.verifier import verdicts
from training.word_search import WordSearch

T = TypeVar("T")
_Pair = tuple[str, str]

# The words of each lexicon that come from a frequency list, and those from the training pairs.
_COMMON_WORDS, _PAIRED_WORDS = 30_000, 20_000
# With these log-odds, a Latin word may well spell an Indic one, though no training pair says so.
_FAIR_LOG_ODDS = 1.5
# With these log-odds from the mixed verifier, it may do so, and surely does.
_POSSIBLE, _SURE = -2.0, 5.0
# Two kinds of example are few, and matter: two spellings of a common English word, and a common
# English word that sounds like a common Indic one.
_VARIANT_REPEATS, _HARD_REPEATS = 20, 4
_AT_ONCE = 2000
# In sounds. In a longer word, the length of i or u seldom makes another word.
_SHORT_WORD = 4
# Merge what writers of one script vary freely: nasal signs and the nukta, and then vowel length.
_MARKS = str.maketrans("ṁṃ~ṅñṇmqxġzfɽⱤôê", "nnnnnnnkKgjPḍḌāE")
_LENGTHS = str.maketrans("īū", "iu")


class Labelled(NamedTuple):
    """Two readable words, and whether they are the same word."""

    query: str
    word: str
    is_same: bool


class LookAlikes:
    """Makes examples from `attested` pairs and from `spelt`, the common words with spellings.

    `ranked` has each script's words, commonest first. `size` is about how many queries to make of
    each kind in each script.
    """

    def __init__(
        self,
        attested: Sequence[Example],
        spelt: Sequence[Example],
        ranked: Mapping[str, Sequence[str]],
        model: Model,
        size: int,
    ) -> None:
        self._model, self._ranked, self._size = model, ranked, size
        self._random = random.Random(0)
        self._attested, self._spelt = _by_script(attested), _by_script(spelt)
        self._spellings = defaultdict[str, set[str]](set)
        self._words = defaultdict[str, set[str]](set)
        for word, spelling, _ in attested:
            self._spellings[word].add(spelling)
            self._words[spelling].add(word)
        listed = (word for words in ranked.values() for word in words)
        self._commonness = commonness_of([*self._spellings, *self._words, *listed])
        # Each word of the Latin lexicon that spells an Indic word, with that word.
        self._meant = {
            each.spelling: each.word
            for pool in (attested, spelt)
            for each in self._sample(pool, _PAIRED_WORDS)
        }

    def mixed(self) -> Iterator[Labelled]:
        """Search each script for Latin spellings, and Latin words for words of each script."""
        latin = self._search(LATIN)
        for script in self._attested:
            # Perso-Arabic omits vowels, so it has the most look-alikes.
            drawn = self._draw(script, self._size * (8 if script == "Arabic" else 4))
            yield from (Labelled(each.spelling, each.word, True) for each in drawn)
            back = len(drawn) // 6
            found = [*self._search(script)([(x.spelling, x.word) for x in drawn[back:]])]
            found += latin([(each.word, each.spelling) for each in drawn[:back]])
            fair = self._fair((query, word) for query, _, word in found)
            for query, right, word in found:
                is_paired = word in self._spellings.get(query, self._words.get(query, ()))
                if not (is_paired or (query, word) in fair or _is_respelt(word, right)):
                    yield Labelled(query, word, False)

    def one_indic(self) -> Iterator[Labelled]:
        """Search each script for its own words, and for misspellings of them."""
        for script in self._attested:
            drawn = self._draw(script, 4 * self._size)
            searches = [*self._homonyms(drawn)]
            searches += self._misspelt(drawn[: self._size])
            found = [(query, right, right) for query, right in searches]
            common = self._sample(self._ranked.get(script, [])[:_COMMON_WORDS], self._size)
            searches += ((x, x) for x in [*common, *(each.word for each in drawn[: self._size])])
            for query, right, word in [*found, *self._search(script)(searches)]:
                yield Labelled(query, word, self._in_one_script(query, word, word == right))

    def latin(self, variants: Sequence[_Pair]) -> Iterator[Labelled]:
        """Search Latin words for spellings of Indic words, and for English words.

        `variants` are pairs of spellings of one English word.
        """
        sizes = dict.fromkeys(self._attested, self._size) | {COMMON_SCRIPT: 6 * self._size}
        drawn = [each for script, size in sizes.items() for each in self._draw(script, size)]
        attested = (each for pool in self._attested.values() for each in pool)
        varied = [each for each in attested if len(self._spellings[each.word]) > 1]
        drawn += self._sample(varied, 12 * self._size)
        yield from self._respellings(drawn)
        for pair in variants:
            yield from [Labelled(*pair, True)] * (
                _VARIANT_REPEATS if self._are_common(*pair) else 1
            )
        queries = [each.spelling for each in self._sample(drawn, len(drawn) // 3)]
        queries += self._sample(self._ranked[LATIN][:_COMMON_WORDS], 4 * self._size)
        same = set(map(frozenset, variants))
        found = [
            (query, word)
            for query, _, word in self._search(LATIN)([(each, each) for each in queries])
            if {query, word} not in same and {query, *stems(query)}.isdisjoint([word, *stems(word)])
        ]
        yield from self._different(found, self._meant | {x.spelling: x.word for x in drawn})

    def _respellings(self, examples: Sequence[Example]) -> Iterator[Labelled]:
        """Yield two spellings of each word. An English word must surely be one of them."""
        rows = [
            ((x.spelling, y), x.word)
            for x, y in zip(examples, self._respelt(examples), strict=True)
        ]
        verified = self._verified((x, word) for pair, word in rows for x in pair)
        for pair, word in rows:
            needed = {x: _SURE if self._are_common(x) else _POSSIBLE for x in pair}
            is_right = all(verified[x, word] >= least for x, least in needed.items())
            if is_right and not self._are_common(*pair):
                yield Labelled(*pair, True)

    def _different(self, pairs: Sequence[_Pair], meant: Mapping[str, str]) -> Iterator[Labelled]:
        """Yield each pair of Latin words, unless one surely spells what the other `meant`."""
        tried = {x: [(a, meant[b]) for a, b in (x, x[::-1]) if b in meant] for x in pairs}
        verified = self._verified(each for row in tried.values() for each in row)
        for pair, row in tried.items():
            may_be_same = any(
                verified[a, b] >= _SURE or b in self._words.get(a, ()) for a, b in row
            )
            if self._are_common(*pair):
                yield Labelled(*pair, False)
            elif not may_be_same:
                is_hard = any(self._are_common(*x) and verified[x] > -math.inf for x in row)
                yield from [Labelled(*pair, False)] * (_HARD_REPEATS if is_hard else 1)

    def _draw(self, script: str, count: int) -> list[Example]:
        """Return examples of a script in random order. Most are common words, as queries are."""
        attested = self._attested[script]
        count = min(count, len(attested) // 3)
        common = [each for each in attested if self._commonness[each.word]]
        english = [each for each in attested if self._commonness[each.spelling] > COMMON]
        shares = ((common, 0.35), (self._spelt.get(script, []), 0.15), (english, 0.1))
        drawn = [x for pool, share in shares for x in self._sample(pool, int(share * count))]
        drawn += self._sample(attested, count - len(drawn))
        self._random.shuffle(drawn)
        return drawn

    def _respelt(self, examples: Sequence[Example]) -> Iterator[str]:
        """Yield another spelling of each word: an attested one, or one that the model samples."""
        beams = self._model.spellings([each.word for each in examples], 16)
        for (word, spelling, _), beam in zip(examples, beams, strict=True):
            others = beam | dict.fromkeys(sorted(self._spellings.get(word, ())), 0.5)
            others[spelling] = 1e-9
            yield from self._random.choices([*others], [*others.values()])

    def _misspelt(self, examples: Sequence[Example]) -> Iterator[_Pair]:
        """Yield (non-word, word), as a phonetic keyboard might make the one of the other."""
        forms = [(each.spelling, script_of(each.word)) for each in examples]
        beams = self._model.networks.back_transliterator.best(forms, 3)
        for each, beam in zip(examples, beams, strict=True):
            written = filter(None, (write(x, LANGUAGES[str(each.language)]) for x in beam))
            unlisted = (x for x, value in commonness_of(map(repair, written)).items() if not value)
            if other := self._other(unlisted, each.word):
                yield other, each.word

    def _homonyms(self, examples: Iterable[Example]) -> Iterator[_Pair]:
        """Yield (other, word), where the other has the word's script and one of its spellings."""
        for word, spelling, _ in examples:
            others = (x for x in self._words.get(spelling, ()) if script_of(x) == script_of(word))
            if other := self._other(others, word):
                yield other, word

    def _in_one_script(self, first: str, second: str, label: bool) -> bool:
        """Correct the label of two words of one script, where a listed word is only itself."""
        ours, theirs = (sounds_of(word).translate(_MARKS) for word in (first, second))
        if _is_respelt(first, second):
            return ours == theirs or len(ours) > _SHORT_WORD or not self._are_common(first, second)
        return label and not all(self._commonness.get(word) for word in (first, second))

    def _search(self, script: str) -> WordSearch:
        words = [*self._ranked.get(script, [])[:_COMMON_WORDS]]
        if script == LATIN:
            words += (*self._meant, *self._sample(self._ranked[LATIN], _PAIRED_WORDS))
        else:
            words += (each.word for each in self._sample(self._attested[script], _PAIRED_WORDS))
        return WordSearch(words, script, self._model)

    def _fair(self, pairs: Iterable[_Pair]) -> set[_Pair]:
        """Return those pairs of a Latin and an Indic word that the pair classifier accepts."""
        distinct = list(dict.fromkeys(pairs))
        values = self._model.log_odds([a for a, _ in distinct], [b for _, b in distinct])
        return {x for x, value in zip(distinct, values, strict=True) if value >= _FAIR_LOG_ODDS}

    def _verified(self, pairs: Iterable[_Pair]) -> dict[_Pair, float]:
        """Return the mixed verifier's log-odds for each pair of a Latin and an Indic word."""
        distinct = sorted(set(pairs), key=lambda pair: pair[::-1])
        found = dict.fromkeys(distinct, -math.inf)
        for start in range(0, len(distinct), _AT_ONCE):
            batch, model = distinct[start : start + _AT_ONCE], self._model.with_cache()
            values = model.log_odds([a for a, _ in batch], [b for _, b in batch]).tolist()
            found |= {batch[n]: x for n, x in verdicts(batch, values, model, None).items()}
        return found

    def _are_common(self, *words: str) -> bool:
        return all(self._commonness.get(word, 0) > COMMON for word in words)

    def _other(self, words: Iterable[str], word: str) -> str:
        return self._random.choice(sorted(set(words) - {word}) or [""])

    def _sample(self, pool: Sequence[T], count: int) -> list[T]:
        return self._random.sample(pool, min(count, len(pool)))


def with_wrong_consonants(examples: Sequence[Labelled], share: float) -> Iterator[Labelled]:
    """Yield negatives made from a share of the positives, by changing or adding a consonant.

    A long word has few real look-alikes, and without these any long pair would pass.
    """
    generator, right = random.Random(0), [each for each in examples if each.is_same]
    letters = defaultdict[str, list[str]](list)
    for each in right:
        letters[script_of(each.query)] += filter(str.isalpha, each.query[:1])
    chosen, changed = generator.sample(right, int(share * len(right))), []
    for query, _, _ in chosen:
        at = generator.choice([0, generator.randrange(len(query))])
        rest = query[at + (query[at].isalpha() and generator.random() < 0.7) :]
        changed.append(query[:at] + generator.choice(letters[script_of(query)]) + rest)
    (ours,), (theirs,) = keys_of([x.query for x in chosen], "coarse"), keys_of(changed, "coarse")
    for each, query, old, new in zip(chosen, changed, ours, theirs, strict=True):
        if old != new and query != each.word:
            yield Labelled(query, each.word, False)


def _by_script(examples: Iterable[Example]) -> dict[str, list[Example]]:
    found = defaultdict[str, list[Example]](list)
    for each in examples:
        found[script_of(each.word)].append(each)
    return dict(found)


def _is_respelt(word: str, right: str) -> bool:
    """Say whether two words differ only in marks and in the length of i and u."""
    ours, theirs = (sounds_of(x).translate(_MARKS).translate(_LENGTHS) for x in (word, right))
    return ours == theirs
