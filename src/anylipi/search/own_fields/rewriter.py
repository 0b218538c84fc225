"""Rewrites query DSL on derived fields as query DSL on the documents' own fields."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from anylipi.lexicon.words import TrieLexicon
from anylipi.mappings.fields import ROOT, Derived
from anylipi.mappings.own_fields import OwnField, Positions
from anylipi.search import dsl
from anylipi.search import parameters as p
from anylipi.search.dsl import MATCH_NONE, Clause
from anylipi.search.own_fields.layouts import FieldLayout, layouts_of
from anylipi.search.own_fields.spans import SpanRewriter, field_of, positions_of, supported
from anylipi.search.own_fields.terms import Indexed, OwnTerm, TermTable
from anylipi.storage.targets import Member

_WORDS = Derived.WORD.of("")
_OCCURRENCES = ("must", "should", "filter", "must_not")


@dataclass(frozen=True)
class Rewriter:
    """Call it with a clause. It changes only the parts that name derived fields.

    - `documents` is how many the lexicon has counted.
    - `short_fields` are those in which an initial may stand for a name.
    - `typed` has the texts that the cluster should analyse for some words and phrases.
    - `stop_words` are those whose position in a row may be empty, where a field drops them.
    - `visible` has the only terms that may be named for each word, as (source field, term). None
      allows all.
    - `is_embeddable` makes the result work inside a `nested` query too, at twice the size.
    """

    layouts: Sequence[FieldLayout]
    table: TermTable
    documents: int
    short_fields: Collection[str] = ()
    typed: Mapping[tuple[str, ...], Sequence[str]] = field(default_factory=dict)
    stop_words: Collection[str] = ()
    visible: Mapping[str, Collection[tuple[str, str]]] | None = None
    is_embeddable: bool = False

    def __call__(self, clause: Clause) -> Clause:
        """Return the clause that matches the same documents, in every layout."""
        return dsl.dis_max(
            [
                dsl.filtered(clause if own is None else _Rewriting(self, own).of(clause), filters)
                for filters, own in self.layouts
            ]
        )

    def indexed(self, source: str, word: str) -> Indexed:
        """Return how a word is indexed in a source field, by the terms that may be named."""
        found, visible = self.table.of(source, word), self.visible
        if found.is_stop_word and word not in self.stop_words:
            found = found._replace(is_stop_word=False)
        if visible is None:
            return found
        if word in visible:
            return found._replace(
                terms=[x for x in found.terms if (source, x.text) in visible[word]]
            )
        if (word,) in self.typed:
            # Its terms would tell that a hidden document has it.
            return Indexed(0, [OwnTerm(word, 0)], found.is_stop_word)
        # Any other word is a stop word or comes from a rule. Only a glued term would tell more.
        return found._replace(terms=[each for each in found.terms if not each.is_glued])


def rewriter_of(
    members: Sequence[Member],
    lexicon: TrieLexicon,
    lengths: Mapping[str, float],
    has_underived: bool,
) -> Rewriter | None:
    """Return the rewriter for some indices, or None if all their documents have derived fields."""
    if not (layouts := layouts_of(members, has_underived)):
        return None
    short = {name for name, words in lengths.items() if words < p.SHORTEST_PROSE}
    return Rewriter(layouts, TermTable(lexicon), lexicon.documents, short)


def unchanged(clause: Clause) -> Clause:
    """Stand in for a rewriter, where every document has derived fields."""
    return clause


class _Rewriting:
    """Rewrites for one layout."""

    def __init__(self, rewriter: Rewriter, fields: Mapping[str, OwnField]) -> None:
        self._rewriter, self._fields = rewriter, fields

    def of(self, clause: Clause, is_constant: bool = False) -> Clause:
        """`is_constant` says that it is inside a `constant_score`, where a span is a bonus."""
        ((kind, body),) = clause.items()
        if kind == "bool":
            return self._bool(body, is_constant)
        if kind == "dis_max":
            return _best([self.of(each, is_constant) for each in body["queries"]])
        if kind == "boosting":
            return {kind: body | {x: self.of(body[x]) for x in ("positive", "negative")}}
        if kind == "constant_score":
            return _constant(self.of(body["filter"], True), body["boost"])
        name = field_of(clause) if kind.startswith("span_") else next(iter(body), "")
        if not name.startswith(f"{ROOT}."):
            return clause
        # The keys are not stored, and a field may be in other indices only.
        if not (
            name.startswith(_WORDS) and (own := self._fields.get(source := name[len(_WORDS) :]))
        ):
            return MATCH_NONE
        if kind == "terms":
            found = self._terms(source, own, body[name], body.get("boost", 1))
        elif kind == "term":
            found = self._term(source, own, body[name])
        elif kind.startswith("span_"):
            found = self._span(source, own, clause, not is_constant)
        else:
            found = {kind: {own.path: body[name]}}
        return self._nested(found, own.nested) if own.nested and found is not MATCH_NONE else found

    def _bool(self, body: Mapping[str, Any], is_constant: bool) -> Clause:
        parts = dict(body)
        for name in filter(body.__contains__, _OCCURRENCES):
            given = body[name] if isinstance(body[name], list) else [body[name]]
            found = [self.of(each, is_constant) for each in given]
            kept = [each for each in found if each is not MATCH_NONE]
            if name in ("must", "filter") and len(kept) < len(found):
                return MATCH_NONE
            # A `bool` with no clause left would match everything.
            parts[name] = kept or found[:1]
        return {"bool": parts}

    def _terms(self, source: str, own: OwnField, words: Sequence[str], score: float) -> Clause:
        texts, typed = dict[str, None](), list[Clause]()
        for word in words:
            indexed, matches = self._rewriter.indexed(source, word), list(self._matches(own, word))
            if indexed.documents or not matches:
                texts |= {each.text: None for each in indexed.terms[: p.MOST_OWN_TERMS]}
            typed += matches
        single = [text for text in texts if " " not in text]
        others = [*(_pieces(own, text) for text in texts if " " in text), *typed]
        listed = [dsl.terms(own.path, single, score)] if single else []
        return _best([*listed, _constant(_best(others), score)])

    def _term(self, source: str, own: OwnField, body: Any) -> Clause:
        """One with a boost is scored by BM25, so each of its terms is boosted to the word's IDF."""
        word, boost = (body["value"], body["boost"]) if isinstance(body, dict) else (body, None)
        indexed, documents = self._rewriter.indexed(source, word), self._rewriter.documents
        if boost is None:
            return self._terms(source, own, [word], 1)
        if not indexed.documents and (match := next(self._matches(own, word, boost=boost), None)):
            return match
        clauses, idf = [], dsl.idf(indexed.documents or 1, documents)
        for text, count, _ in indexed.terms[: p.MOST_OWN_TERMS_IN_BONUS]:
            own_boost = round(boost * idf / dsl.idf(count or 1, documents), 4)
            if " " in text:
                clauses.append(dsl.constant_score(_pieces(own, text), boost * idf * p.USUAL_BM25))
            else:
                clauses.append({"term": {own.path: {"value": text, "boost": own_boost}}})
        return _best(clauses)

    def _span(self, source: str, own: OwnField, span: Clause, is_phrase: bool) -> Clause:
        indexed = partial(self._rewriter.indexed, source)
        is_short = source in self._rewriter.short_fields
        found = [SpanRewriter(own, indexed, is_phrase, is_short)(span)]
        if is_phrase and own.positions is not Positions.NONE:
            positions = positions_of(span)
            for row, texts in self._rewriter.typed.items():
                if len(row) == len(positions) > 1 and all(map(list.__contains__, positions, row)):
                    found += ({"match_phrase": _analysed(own, text)} for text in texts)
        return _best(found)

    def _matches(self, own: OwnField, word: str, **options: float) -> Iterator[Clause]:
        for text in self._rewriter.typed.get((word,), ()):
            yield {"match": _analysed(own, text, operator="and", **options)}

    def _nested(self, clause: Clause, path: str) -> Clause:
        options = {"path": path, "score_mode": "max", "ignore_unmapped": True}
        joined = {"nested": {"query": clause, **options}}
        if not self._rewriter.is_embeddable:
            return joined
        # The bare clause matches inside the user's `nested` query, and the join only outside it.
        outside = {"bool": {"must": joined, "must_not": {"term": {"_nested_path": path}}}}
        return dsl.dis_max([clause, outside])


def _pieces(own: OwnField, text: str) -> Clause:
    """Match a word that the analyzer cuts into several terms."""
    return supported(dsl.span_or(own.path, [text]), own)


def _analysed(own: OwnField, text: str, **options: object) -> dict[str, Any]:
    # A field of edge n-grams may cut a query into them too, and would then match almost anything.
    whole = {"analyzer": "standard"} if own.has_prefixes else {}
    return {own.path: {"query": text, **options, **whole}}


def _best(clauses: Sequence[Clause]) -> Clause:
    kept = [each for each in clauses if each is not MATCH_NONE]
    return dsl.dis_max(kept) if kept else MATCH_NONE


def _constant(clause: Clause, score: float) -> Clause:
    return clause if clause is MATCH_NONE else dsl.constant_score(clause, score)
