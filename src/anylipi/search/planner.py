"""Queries to plans. Many queries share their requests and their batches of the model's work."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from anylipi.analyzer import Token, keys_of, stems
from anylipi.cluster import Cluster
from anylipi.mappings.fields import Derived
from anylipi.search import variants
from anylipi.search.counting import Counting
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.plan import Candidate, Kind, Plan, Term
from anylipi.search.rescoring import GUESSED_STEM, SAME_ODDS, Rescorer
from anylipi.search.syntax import Parsed, parse
from anylipi.search.variants import Variant
from anylipi.search.views import View
from anylipi.search.vocabulary import Found, Neighbour, look_up
from anylipi.transliteration import Model, readable
from anylipi.transliteration.likely_keys import LikelyKeys, likely_keys

# A query word is spelt in more ways than a document's, since that takes no disk.
_SPELLINGS = 4
# In a longer text, neighbours are seldom one name, and trying them all would double the work.
_MOST_WORDS_TO_JOIN = 12
# A query word with a match of these odds is surely a word.
_GOOD = 2.0


class Planner:
    """Plans queries for an index as it is described."""

    def __init__(self, cluster: Cluster, view: View, model: Model, known: KnownPairs) -> None:
        self.counting = Counting(cluster, view)
        self._cluster = cluster
        self._view = view
        self._model = model
        self._known = known

    def plan(self, texts: Sequence[str]) -> list[Plan]:
        """Return a plan for each query, which does not depend on the others."""
        if self.counting.is_wide and len(texts) > 1:
            # Each query has its own fields there.
            return [plan for text in texts for plan in self.plan([text])]
        queries = [parse(text) for text in texts]
        tokens = list({token.text: token for query in queries for token in query.tokens()}.values())
        short = [len(query.tokens()) <= _MOST_WORDS_TO_JOIN for query in queries]
        joins = [list(variants.joins(q)) if s else [] for q, s in zip(queries, short, strict=True)]
        wanted = {token.text: list(variants.variants(token)) for token in tokens}
        every = [v for found in wanted.values() for v in found] + [v for j in joins for _, v in j]
        keys = self._keys(variant.word for variant in every)
        for token in tokens:
            for partner in self._known.partners(token.word, keys[token.word].coarse, self._model):
                wanted[token.text].append(Variant(partner, Kind.KNOWN_PAIR, True))
                every.append(wanted[token.text][-1])
        keys |= self._keys(variant.word for variant in every if variant.word not in keys)
        cuts = {token.text: variants.cuts(token, keys[token.word].fine) for token in tokens}
        parts = [part for rows in cuts.values() for row in rows for place in row for part in place]

        found, candidates = self._match(every, keys, parts)

        terms = {}
        by_rule = keys_of([token.word for token in tokens], "modified_iso", "indic_soundex")
        for token, iso, soundex in zip(tokens, *by_rule, strict=True):
            spellings, fine, _ = keys[token.word]
            term = terms[token.text] = Term(token.word, iso, soundex, spellings, fine)
            self._fill(term, (c for v in wanted[token.text] for c in _as(v, candidates[v])))
            term.splits = _splits(cuts[token.text], found) if found else []
        self._weigh_doubts(list(terms.values()))
        joined = [_gather((words, _as(v, candidates[v])) for words, v in found) for found in joins]
        statistics = self.counting.statistics(_words(terms, joined), _keys_of(terms.values()))
        has_vocabulary = found is not None and self._view.has_vocabulary
        return [
            Plan(query, _terms_of(query, terms), joins, statistics, has_vocabulary)
            for query, joins in zip(queries, joined, strict=True)
        ]

    def _keys(self, words: Iterable[str]) -> dict[str, LikelyKeys]:
        distinct = list(dict.fromkeys(words))
        found = likely_keys(distinct, _SPELLINGS, self._model, self._view.description.language)
        return dict(zip(distinct, found, strict=True))

    def _match(
        self, every: list[Variant], keys: dict[str, LikelyKeys], more_keys: Iterable[str]
    ) -> tuple[Found | None, dict[Variant, list[Candidate]]]:
        """Look the variants up, and rescore what is found."""
        tried = [variant for variant in dict.fromkeys(every) if keys[variant.word].fine]
        thorough = [variant for variant in tried if variant.thorough]
        others = [variant for variant in tried if not variant.thorough]
        exact = {*more_keys, *(key for variant in others for key in keys[variant.word].fine)}
        near = [keys[variant.word] for variant in thorough]
        found = look_up(self._cluster, self._view.vocabularies, near, sorted(exact))
        candidates = {v: [Candidate(v.word, SAME_ODDS, Kind.SOUND)] for v in every}
        if found:
            neighbours = found.neighbours + [
                [
                    Neighbour(word, whole=True, stem=False)
                    for word in {w for k in keys[v.word].fine for w in found.by_key.get(k, ())}
                ]
                for v in others
            ]
            queries = [readable(variant.word) for variant in thorough + others]
            rescored = Rescorer(self._model, self._view.description.language)(queries, neighbours)
            for variant, near_by, new in zip(thorough + others, neighbours, rescored, strict=True):
                candidates[variant] += [*new, *_of_one_stem(variant, near_by)]
        return found, candidates

    def _weigh_doubts(self, terms: list[Term]) -> None:
        doubtful = [
            term
            for term in terms
            if term.spellings
            and not any(
                c.kind is Kind.SOUND and _GOOD <= c.odds < SAME_ODDS for c in term.candidates
            )
        ]
        found = self._model.plausibility([readable(term.word) for term in doubtful])
        for term, plausibility in zip(doubtful, found.tolist(), strict=True):
            term.plausibility = plausibility

    def _fill(self, term: Term, candidates: Iterable[Candidate]) -> None:
        for candidate in candidates:
            if candidate.word == term.word:
                continue
            if self._known.bars(term.word, candidate.word):
                term.barred = True
            else:
                term.candidates.append(candidate)


def _as(variant: Variant, candidates: list[Candidate]) -> list[Candidate]:
    """What is found through a variant is a match of the variant's kind."""
    if variant.kind is Kind.SOUND:
        return candidates
    return [
        Candidate(word, odds - variant.cost, variant.kind)
        for word, odds, kind in candidates
        if kind in (Kind.SOUND, Kind.INFLECTION)
    ]


def _of_one_stem(variant: Variant, neighbours: list[Neighbour]) -> Iterator[Candidate]:
    """Words that inflect the same stem as the query word, in another way."""
    if variant.thorough and (ours := set(stems(variant.word))):
        for word, _, _ in neighbours:
            if word[:2] == variant.word[:2] and not ours.isdisjoint(stems(word)):
                yield Candidate(word, SAME_ODDS - 4 * GUESSED_STEM, Kind.INFLECTION)


def _splits(cuts: list[list[list[str]]], found: Found) -> list[list[list[str]]]:
    """The cuts whose every place has a word, with those words in place of their keys."""
    rows = []
    for cut in cuts:
        row = [sorted({w for key in keys for w in found.by_key.get(key, ())}) for keys in cut]
        if all(row) and row not in rows:
            rows.append(row)
    return rows


def _gather(
    joins: Iterable[tuple[tuple[str, ...], list[Candidate]]],
) -> dict[tuple[str, ...], list[Candidate]]:
    gathered: dict[tuple[str, ...], list[Candidate]] = {}
    for words, candidates in joins:
        gathered.setdefault(words, []).extend(candidates)
    return gathered


def _words(
    terms: dict[str, Term], joined: list[dict[tuple[str, ...], list[Candidate]]]
) -> set[str]:
    words = {c.word for joins in joined for found in joins.values() for c in found}
    for term in terms.values():
        words.update([term.word], (candidate.word for candidate in term.candidates))
        words.update(word for row in term.splits for place in row for word in place)
    return words


def _keys_of(terms: Collection[Term]) -> dict[Derived, set[str]]:
    return {
        Derived.SPELLING: {key for term in terms for key in (*term.spellings, *term.fine)},
        Derived.ISO: {term.iso for term in terms},
        Derived.SOUNDEX: {term.soundex for term in terms},
    }


def _terms_of(query: Parsed, terms: dict[str, Term]) -> dict[str, Term]:
    tokens: list[Token] = query.tokens()
    return {token.word: terms[token.text] for token in tokens}
