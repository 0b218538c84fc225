"""Cuts a long field down to the parts that are worth highlighting.

Highlighting takes about a second for a million characters. This scan is many times faster,
since it only notes which query words each chunk has.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import chain, repeat
from operator import or_
from typing import NamedTuple

from anylipi.analyzer import Token
from anylipi.analyzer.chunks import chunk_end
from anylipi.cancellation import checkpoint
from anylipi.search import parameters as p
from anylipi.search.highlighting.stored_keys import KeyMatcher
from anylipi.search.parsing.parse import Role
from anylipi.search.ranking.terms import WeightedQuery

Tokenizer = Callable[[str], list[Token]]
# A set of the query's positions, as bits.
Mask = int


class _Chunk(NamedTuple):
    """A part of a field's `value`. Its `score` is best for a whole phrase, rare words and a run."""

    score: tuple[int, float, int]
    value: int
    start: int
    end: int


@dataclass
class _Known:
    """The words of raw tokens and the masks of words. `idle` has the tokens that match nothing."""

    words: dict[str, Sequence[str]] = field(default_factory=dict)
    masks: dict[str, Mask] = field(default_factory=dict)
    idle: set[str] = field(default_factory=set)


class Excerpter:
    """Makes excerpts for one page of hits. It analyses each distinct raw token only once."""

    def __init__(self, query: WeightedQuery) -> None:
        wanted = query.parsed.wanted()
        self._idfs = [query.words[x.word].idf * (x.role is Role.CONTENT) for x in wanted]
        self._masks = defaultdict[str, Mask](int)
        for position, each in enumerate(wanted):
            self._masks[each.word] |= 1 << position
        self._terms = defaultdict[str, Mask](int)
        for word, mask in self._masks.items():
            for term in [*query.words[word].terms, *query.joined(word)]:
                if term.grade >= query.words[word].least:
                    sharing = query.rewriter.table.sharing if query.rewriter else lambda *_: ()
                    others = (x for name in query.fields for x in sharing(name, term.text))
                    for text in (term.text, *others):
                        self._terms[text] |= mask
        self._rows = {text: mask for text, mask in self._terms.items() if " " in text}
        self._phrase = max(map(len, query.parsed.phrases), default=0)
        self._best = self._score([1 << position for position in range(len(wanted))], 0)
        self._least = {word: query.words[word].least for word in self._masks}
        self._held = {word for text in self._terms for word in text.split()}
        self._known = defaultdict[Hashable, _Known](_Known)
        self._tokens_left, self._characters_left = p.MOST_SCANNED_TOKENS, p.MOST_SCANNED

    def __call__(self, texts: Sequence[str], tokenize: Tokenizer, keys: KeyMatcher) -> list[str]:
        """Return a field's texts, or if they are long only the best parts of those that match."""
        if sum(map(len, texts)) <= p.LONGEST_HIGHLIGHTED:
            return list(texts)
        found = self._scan(texts, tokenize, keys, False) or self._scan(texts, tokenize, keys, True)
        chosen, size = defaultdict[int, list[_Chunk]](list), 0
        for chunk in sorted(found, key=lambda each: each.score, reverse=True):
            chosen[chunk.value].append(chunk)
            if (size := size + chunk.end - chunk.start) >= p.LONGEST_HIGHLIGHTED:
                break
        return [_joined(texts[value], chosen[value]) for value in sorted(chosen)]

    def _scan(
        self, texts: Sequence[str], tokenize: Tokenizer, keys: KeyMatcher, is_thorough: bool
    ) -> list[_Chunk]:
        """Return the chunks that match. Stop when enough of them are as good as any can be."""
        found, perfect, known = list[_Chunk](), 0, self._known[tokenize, keys, is_thorough]
        for value, start, end in _windows(texts):
            checkpoint()
            self._characters_left -= end - start
            if known.idle.issuperset(raws := texts[value][start:end].split()):
                continue
            self._learn(raws, known, tokenize, keys, is_thorough)
            if any(score := self._score_tokens(raws, known)):
                found.append(_Chunk(score, value, start, end))
                perfect += (end - start) * (score >= self._best)
                will_do = self._characters_left < 0 and score[0] == self._phrase
                if will_do or perfect >= p.LONGEST_HIGHLIGHTED:
                    break
        return found

    def _learn(
        self,
        raws: list[str],
        known: _Known,
        tokenize: Tokenizer,
        keys: KeyMatcher,
        is_thorough: bool,
    ) -> None:
        """Note the words of new tokens. After the page's share, skip those with no term in them."""
        if len(known.words) > p.MOST_KNOWN_TOKENS:
            for cache in (known.words, known.masks, known.idle):
                cache.clear()
        new = set(raws).difference(known.words)
        self._tokens_left -= len(new)
        if self._tokens_left < 0 and not is_thorough:
            joined = " ".join(new).lower()
            there = [word for word in self._held if word in joined]
            idle = [raw for raw in new if not any(map(raw.lower().__contains__, there))]
            known.words |= dict.fromkeys(idle, ("",))
            known.idle.update(idle)
            new.difference_update(idle)
        known.words |= {raw: [token.word for token in tokenize(raw)] for raw in new}
        words = {word for raw in new for word in known.words[raw]}.difference(known.masks)
        known.masks |= {word: self._terms.get(word, 0) for word in words}
        for word, matched in keys.matches(words).items():
            for typed, term in matched.items():
                known.masks[word] |= self._masks[typed] * (term.grade >= self._least[typed])
        for raw in new:
            if not any(known.masks[word] or word in self._held for word in known.words[raw]):
                known.idle.add(raw)

    def _score_tokens(self, raws: list[str], known: _Known) -> tuple[int, float, int]:
        """Score a chunk. The order of its words matters only if the query has them in a row."""
        words = [word for raw in set(raws) - known.idle for word in known.words[raw]]
        seen = reduce(or_, map(known.masks.__getitem__, words), 0)
        rows = [row for row in self._rows if set(words).issuperset(row.split())]
        if not (rows or seen & (seen >> 1)):
            return self._score([], seen)
        words = list(chain.from_iterable(map(known.words.__getitem__, raws)))
        joined = f" {' '.join(words)} "
        split = reduce(or_, (self._rows[row] for row in rows if f" {row} " in joined), 0)
        return self._score(list(map(known.masks.get, words, repeat(0))), split)

    def _score(self, masks: list[Mask], split: Mask) -> tuple[int, float, int]:
        """Score the words of a chunk. `split` has more query words that it is known to have."""
        seen = reduce(or_, set(masks), split)
        run, ends = int(seen > 0), masks if seen & (seen >> 1) else []
        while any(ends := [(a << 1) & b for a, b in zip(ends, masks[run:], strict=False)]):
            run += 1
        idf = sum(idf for position, idf in enumerate(self._idfs) if seen >> position & 1)
        return min(run, self._phrase), idf, run


def _windows(texts: Sequence[str]) -> Iterator[tuple[int, int, int]]:
    """Yield (value, start, end) for chunks that overlap, so that each phrase is whole in one."""
    for value, text in enumerate(texts):
        start = end = 0
        while end < len(text):
            following = chunk_end(text, start, p.SCANNED_CHUNK)
            end = chunk_end(text, following, 2 * p.FRAGMENT_CONTEXT)
            yield value, start, end
            start = following


def _joined(text: str, chunks: list[_Chunk]) -> str:
    """Join chunks in the text's order, with an ellipsis for what is left out."""
    parts, end = [], 0
    for chunk in sorted(chunks, key=lambda each: each.start):
        start = chunk_end(text, max(chunk.start - 3 * p.FRAGMENT_CONTEXT, 0), p.FRAGMENT_CONTEXT)
        start = start if chunk.start > 3 * p.FRAGMENT_CONTEXT else 0
        parts += ["… " * (start > end), text[max(start, end) : chunk.end]]
        end = chunk.end
    return "".join(parts) + "…" * (end < len(text))
