"""Asks the cluster which terms a field's own analyzer makes of raw tokens."""

import logging
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from itertools import accumulate
from typing import NamedTuple

from anylipi.analyzer import Token, tokenize
from anylipi.cluster import Cluster, codec, faults, path
from anylipi.errors import ClusterError
from anylipi.mappings.inherited import is_backing_index
from anylipi.mappings.own_fields import OwnField
from anylipi.mappings.term_entries import TermEntry
from anylipi.storage.targets import Member

_log = logging.getLogger(__name__)

_STANDARD = "standard"
# Two words that any analyzer which indexes words keeps apart, and keeps whole.
_PROBE, _PROBE_STEM = "kamalnath kamalnagar", "kamalna"
# `_analyze` gives at most 10,000 terms. A request that would give more is halved.
_AT_ONCE, _TOO_MANY_TERMS = 3000, "max_token_count"
# A longer raw token is no text, and is not sent. Nor are more pieces of one word kept.
_LONGEST_RAW, _MOST_PIECES = 1000, 8


class IndexedTerm(NamedTuple):
    """A term of a text, with its offsets in code points."""

    text: str
    start: int
    end: int
    position: int


class Verdict(NamedTuple):
    """Why an analyzer does not index words, if it does not.

    It may not keep two words at adjacent positions, and it may index their prefixes too.
    """

    obstacle: str = ""
    keeps_adjacency: bool = True
    has_prefixes: bool = False


_Method = Callable[[Sequence[str]], Iterator[IndexedTerm]]


def analysis_of(member: Member, own: OwnField) -> str:
    """Return a key that two fields share only if they are analysed alike."""
    if not member.settings:
        return f"{member.index}/{own.path}"
    defined = member.settings.get("analysis", {})
    name = member.text.forms[own.path].get("analyzer", "default")
    if name not in defined.get("analyzer", {}):
        return _STANDARD if name == "default" else str(name)
    return codec.encode([name, defined]).decode()


class FieldAnalyzer:
    """The index-time analyzer of an own field, which the `source` field feeds.

    `name` is the one by which the user reaches the index.
    """

    def __init__(self, cluster: Cluster, name: str, member: Member, source: str, own: OwnField):
        self._cluster, self._name = cluster, name
        self.member, self._source, self._path = member, source, own.path
        self.key = analysis_of(member, own)
        self.is_standard = self.key == _STANDARD

    @cached_property
    def verdict(self) -> Verdict:
        """Whether it indexes words, as a probe shows."""
        if self.is_standard or not self._method:
            return Verdict()
        (terms,), tokens = self._analyze([_PROBE]), tokenize(_PROBE)
        first, second = (_terms_of(token, terms) for token in tokens)
        if first == second:
            return Verdict("its analyzer makes one term of a whole value")
        has_prefixes = all(_PROBE_STEM.startswith(each.text[: len(_PROBE_STEM)]) for each in terms)
        has_prefixes &= any(_PROBE_STEM.startswith(each.text) for each in terms)
        is_alike = [each.text for each in first] == [each.text for each in second]
        if len(first) > 1 or (is_alike and not has_prefixes):
            return Verdict("its analyzer indexes pieces or codes of words, and not words")
        is_adjacent = bool(first and second) and second[0].position == first[0].position + 1
        return Verdict("", is_adjacent, has_prefixes)

    def entries(self, raws: Sequence[str], split: Sequence[list[Token]]) -> list[list[TermEntry]]:
        """Return the entries of each raw token's words, for those that are not their own terms."""
        found = [list[TermEntry]() for _ in raws]
        unknown = [
            number
            for number, (raw, tokens) in enumerate(zip(raws, split, strict=True))
            if tokens
            and len(raw) <= _LONGEST_RAW
            and not (self.is_standard and _is_plain(raw, tokens))
        ]
        for start in range(0, len(unknown), _AT_ONCE):
            numbers = unknown[start : start + _AT_ONCE]
            for n, terms in zip(numbers, self._analyze([raws[n] for n in numbers]), strict=True):
                found[n] = list(_entries(split[n], terms))
        return found

    def _analyze(self, texts: Sequence[str]) -> list[list[IndexedTerm]]:
        """Return each text's terms. A cluster counts UTF-16 units, and one between two texts."""
        if not self._method:
            return list(map(_by_rule, texts))
        try:
            terms = list(self._method(texts))
        except ClusterError as error:
            if _TOO_MANY_TERMS not in str(error):
                raise
            if len(texts) == 1:
                return [_by_rule(texts[0])]
            return self._analyze(texts[: len(texts) // 2]) + self._analyze(texts[len(texts) // 2 :])
        starts = [0, *accumulate(len(_units(text)) // 2 + 1 for text in texts)]
        found = [list[IndexedTerm]() for _ in texts]
        for text, start, end, position in terms:
            number = min(bisect_right(starts, start), len(texts)) - 1
            start, end = start - starts[number], end - starts[number]
            if starts[number + 1] - starts[number] != len(texts[number]) + 1:
                units = _units(texts[number])
                start, end = (
                    len(units[: 2 * x].decode("utf-16-le", "replace")) for x in (start, end)
                )
            if text.split() == [text]:
                found[number].append(IndexedTerm(text, start, end, position))
        return found

    @cached_property
    def _method(self) -> _Method | None:
        """The first way to ask that works. `_analyze` needs `manage`, and term vectors `read`."""
        names = dict.fromkeys([self.member.index, self._name])
        methods: list[_Method] = [partial(self._by_term_vectors, name) for name in names]
        for method in [self._by_analyze, *methods]:
            try:
                if any(method([_PROBE])):
                    return method
            except ClusterError as error:
                if not (faults.is_denied(error) or faults.is_unsupported(error)):
                    raise
        if not self.is_standard:
            _log.warning(
                "The cluster does not show how %r is analysed, so its words are taken to be its "
                "terms. If its analyzer stems them, attach with a role that has `manage` on %r.",
                self._path,
                self._name,
            )
        return None

    def _by_analyze(self, texts: Sequence[str]) -> Iterator[IndexedTerm]:
        body, url = {"field": self._path, "text": texts}, path(self.member.index, "_analyze")
        for each in self._cluster.request("POST", url, body)["tokens"]:
            yield IndexedTerm(
                each["token"], each["start_offset"], each["end_offset"], each["position"]
            )

    def _by_term_vectors(self, name: str, texts: Sequence[str]) -> Iterator[IndexedTerm]:
        """Analyse an artificial document, which is not indexed. It shows no nested field."""
        stamp = (
            {"@timestamp": "2020-01-01T00:00:00Z"} if is_backing_index(self.member.mappings) else {}
        )
        body = {"doc": stamp | {self._source: texts}, "fields": [self._path]}
        params = {"field_statistics": False, "routing": "0" if name == self.member.index else None}
        found = self._cluster.request("POST", path(name, "_termvectors"), body, params)
        for term, own in found.get("term_vectors", {}).get(self._path, {}).get("terms", {}).items():
            for each in own.get("tokens", ()):
                yield IndexedTerm(term, each["start_offset"], each["end_offset"], each["position"])


def _units(text: str) -> bytes:
    return text.encode("utf-16-le", "surrogatepass")


def _is_plain(raw: str, tokens: list[Token]) -> bool:
    """Say whether the standard analyzer is sure to index a raw token as its one repaired word."""
    return raw.lower() == tokens[0].word and raw[0].isalnum()


def _by_rule(text: str) -> list[IndexedTerm]:
    return [IndexedTerm(x.text.lower(), x.start, x.end, n) for n, x in enumerate(tokenize(text))]


def _entries(tokens: list[Token], terms: list[IndexedTerm]) -> Iterator[TermEntry]:
    for token in tokens:
        own = _terms_of(token, terms)
        is_glued = len(tokens) > 1 and any(
            x.start < other.end and other.start < x.end
            for x in own
            for other in tokens
            if other is not token
        )
        if (term := " ".join(x.text for x in own)) != token.word:
            yield TermEntry(token.word, term.encode(errors="replace").decode(), is_glued)


def _terms_of(token: Token, terms: list[IndexedTerm]) -> list[IndexedTerm]:
    """Return the one term that best stands for a word, or else its pieces in order.

    Synonyms, shingles and edge n-grams stack several terms on a word.
    """
    near = [x for x in terms if x.start < token.end and token.start < x.end]
    if len(near) < 2:
        return near
    if whole := [x for x in near if x.start <= token.start and token.end <= x.end]:
        return [min(whole, key=lambda x: (x.end - x.start, x.text != token.word, -len(x.text)))]
    longest = {x.start: x for x in sorted(near, key=lambda x: (x.start, len(x.text)))}
    return list(longest.values())[:_MOST_PIECES]
