"""Weigh: a plan's candidates to terms, each with a weight and a grade.

Whether a term is credible depends on its own log-odds alone. Only a guess is compared with other
candidates, and only with those that the search can see.
"""

import math
from collections.abc import Callable, Iterable, Mapping

from anylipi.analyzer import script_of
from anylipi.search import parameters as p
from anylipi.search import typos
from anylipi.search.function_words import is_function_word
from anylipi.search.key_matching import keys_to_match
from anylipi.search.plan import Candidate, Completions, Expansion, Kind, Plan, Words
from anylipi.search.prefix_terms import beside_completions, completion_terms, prefix_keys
from anylipi.search.terms import Grade, KeyTerm, Mode, Term, WeightedQuery, WeightedWord
from anylipi.search.weights import Weights


def weigh(plan: Plan, weights: Weights, mode: Mode) -> WeightedQuery:
    """Apply weights to a plan."""
    # A field that is asked for is searched, even if its weight has turned it off.
    least = 1.0 if mode.fields else 0.0
    fields = {f: w for f in plan.statistics.fields if (w := weights.fields.get(f, 1.0) or least)}
    wanted = list(dict.fromkeys(each.word for each in plan.parsed.wanted()))
    excluded = {each.word for words in plan.parsed.exclusions for each in words}
    weigher = _Weigher(plan, weights, mode, fields, has_context=len(wanted) > 1)
    # Only confident matches exclude, since a wrong exclusion cannot be seen.
    confident = _Weigher(plan, weights, Mode(strict=True), fields, has_context=False)
    # An initial is so short that it is near to much.
    initials = {each.word for each in plan.parsed.wanted() if each.are_initials}
    joins = {row: weigher.joined(row) for row in plan.expansions | plan.synonyms if len(row) > 1}
    return WeightedQuery(
        plan.parsed,
        plan.statistics,
        weights,
        mode,
        fields,
        {w: (confident if w in initials else weigher).word(plan.expansions[w,]) for w in wanted},
        {word: confident.word(plan.expansions[word,]) for word in excluded},
        {words: terms for words, terms in joins.items() if terms},
        plan.has_first_characters,
    )


class _Weigher:
    def __init__(
        self,
        plan: Plan,
        weights: Weights,
        mode: Mode,
        fields: Mapping[str, float],
        has_context: bool,
    ) -> None:
        self._plan, self._weights, self._mode, self._fields = plan, weights, mode, fields
        self._counts: dict[str, int] = {}
        reach = p.ALL_WORDS_REACH if mode.all_words else 1
        self._window = reach * weights.window
        self._context = reach * weights.context if has_context and not mode.strict else 0
        self._across_scripts = p.WINDOWS_ACROSS_SCRIPTS * self._window
        if mode.all_words:
            # Where other words must match too, they bear a guess out in whatever script it is.
            self._across_scripts = math.inf if has_context else self._window

    def word(self, expansion: Expansion) -> WeightedWord:
        """Weights and IDF come from all documents, so that a filter changes no score."""
        typed = Candidate(expansion.word, p.TYPED_LOG_ODDS, Kind.TYPED)
        synonyms = self._plan.synonyms.get(expansion.words, ())
        live, visible = self._live((typed, *expansion.candidates, *synonyms))
        graded = self._graded(expansion, live)
        weight = self._weighing(list(graded))
        everywhere = _terms(graded, weight)
        terms = everywhere if visible == live else _terms(self._graded(expansion, visible), weight)
        is_lost = all(term.grade is Grade.CONTEXT for term in terms) and not _doubt(expansion)
        keys = list[KeyTerm]()
        if completions := self._plan.completions.get(expansion.words):
            statistics = self._plan.statistics
            more = self._completing(completions, statistics.visible)
            terms = _merged(beside_completions(expansion.word, terms, more) + more)
            is_lost &= not more
            everywhere = _merged(everywhere + self._completing(completions, statistics.counts))
            keys += prefix_keys(completions, self._weights.vocabulary, statistics.has_unlisted)
        keys += keys_to_match(expansion, self._plan, self._weights, self._mode, is_lost)
        spelling = next(iter(expansion.keys.spellings), "")
        return WeightedWord(terms, keys, self._idf(everywhere), spelling)

    def joined(self, words: Words) -> list[Term]:
        """Return what writes several query words as one, or is their synonym. None is a guess."""
        expansion = self._plan.expansions.get(words)
        found = [*(expansion.candidates if expansion else ()), *self._plan.synonyms.get(words, ())]
        live, visible = self._live(each for each in found if each.log_odds >= p.JOINED_LOG_ODDS)
        terms = _terms(dict.fromkeys(visible, Grade.CREDIBLE), self._weighing(live))
        if completions := self._plan.completions.get(words):
            more = self._completing(completions, self._plan.statistics.visible)
            terms = _merged(terms + [each for each in more if each.grade is Grade.CREDIBLE])
        return terms

    def _completing(
        self, completions: Completions, among: Mapping[str, Mapping[str, int]]
    ) -> list[Term]:
        """Return the terms of the completions that a searched field has `among` these counts."""
        texts = (each.text for each in completions.found)
        there = {
            t: self._count(t) for t in texts if not self._fields.keys().isdisjoint(among.get(t, ()))
        }
        return completion_terms(completions, there, self._weights.vocabulary, self._mode)

    def _count(self, text: str) -> int:
        """Return the documents that have a text, in the searched field that has the most."""
        if text not in self._counts:
            counts = self._plan.statistics.counts.get(text, {}).items()
            self._counts[text] = max((n for field, n in counts if field in self._fields), default=0)
        return self._counts[text]

    def _graded(self, expansion: Expansion, candidates: list[Candidate]) -> dict[Candidate, Grade]:
        """Grade the candidates, and leave out those that are not even context."""
        least, least_sound, credible = self._thresholds(expansion)
        last_resort = typos.kinds_of_last_resort(expansion, self._mode)
        is_right = typos.has_good_match(expansion, {each.text for each in candidates}.__contains__)
        barred = last_resort if is_right else [Kind.TYPO] * self._mode.strict
        candidates = [each for each in candidates if each.kind not in barred]
        best = _best_by_script(candidates, lambda each: each.log_odds)
        across_scripts = max(best.values(), default=0) - self._across_scripts
        graded = {}
        for each in candidates:
            is_mistake = each.kind in typos.MISTAKES
            is_credible = each.log_odds >= max(credible, least if is_mistake else least_sound)
            if each.kind is Kind.TYPED or (is_credible and each.kind not in last_resort):
                graded[each] = Grade.CREDIBLE
                continue
            is_doubted = least < least_sound and each.log_odds < least_sound and not is_mistake
            needed = max(least, best[script_of(each.text)] - self._window, across_scripts)
            # Function words are short and everywhere, and so near to much.
            if not (is_doubted or is_function_word(each.text)):
                if each.log_odds >= needed:
                    graded[each] = Grade.GUESS
                elif each.log_odds >= needed - self._context:
                    graded[each] = Grade.CONTEXT
        return graded

    def _thresholds(self, expansion: Expansion) -> tuple[float, float, float]:
        """Return the log-odds that a typo needs, a sound-alike, and a credible match."""
        leeway = p.LOG_ODDS_PER_LETTER * (expansion.length - p.USUAL_LENGTH)
        confident = self._weights.strict_threshold - leeway

        def stricter(threshold: float, share: float) -> float:
            return threshold + share * max(confident - threshold, 0)

        least = confident if self._mode.strict else self._weights.threshold - leeway
        least = stricter(least, p.ALL_WORDS_STRICTNESS * self._mode.all_words)
        # The model finds many readings of nonsense fair, so it needs a confident one.
        least_sound = stricter(least, _doubt(expansion))
        margin = 0 if self._mode.all_words else p.CREDIBLE_MARGIN
        return least, least_sound, confident - margin

    def _weighing(self, candidates: list[Candidate]) -> Callable[[Candidate], float]:
        """Each script has a best of its own, since the model is surer of some than of others."""
        weights = self._weights

        def score(each: Candidate) -> float:
            if each.kind is Kind.TYPED:
                return each.log_odds
            sureness = math.tanh((each.log_odds - p.GOOD_LOG_ODDS) / 2)
            gain = weights.commonness * math.log(self._counts[each.text]) * sureness
            return each.log_odds + gain - weights.inflection * (each.kind is Kind.INFLECTION)

        best = _best_by_script(candidates, score)

        def weight(each: Candidate) -> float:
            if each.kind is Kind.TYPED:
                return 1.0
            top = max(best.get(script_of(each.text), 0), p.SURE_LOG_ODDS)
            return weights.vocabulary * math.exp(-weights.falloff * max(top - score(each), 0))

        return weight

    def _idf(self, terms: list[Term]) -> float:
        """All of a word's terms share one, or a rare misspelling would come first."""
        top = terms[0].weight if terms and terms[0].weight else 1
        count = sum(self._counts[each.text] * (each.weight / top) ** p.IDF_POWER for each in terms)
        return self._plan.statistics.idf(max(count, 1))

    def _live(self, candidates: Iterable[Candidate]) -> tuple[list[Candidate], list[Candidate]]:
        """Return the candidates that a searched field has, and those that the search can see."""
        statistics, live, visible = self._plan.statistics, [], []
        for each in candidates:
            if each.text in statistics.counts and self._count(each.text):
                live.append(each)
            if not self._fields.keys().isdisjoint(statistics.visible.get(each.text, ())):
                visible.append(each)
        return live, visible


def _terms(graded: dict[Candidate, Grade], weight: Callable[[Candidate], float]) -> list[Term]:
    found = (Term(c.text, weight(c), c.kind, grade, c.log_odds) for c, grade in graded.items())
    return _merged(sorted(found, key=lambda term: (term.text, term.kind)))


def _merged(found: list[Term]) -> list[Term]:
    """A word that was found in several ways has the best weight of them, and the best grade."""
    terms: dict[str, Term] = {}
    for term in sorted(found, key=lambda term: -term.weight):
        first = terms.setdefault(term.text, term)
        if term.grade > first.grade:
            terms[term.text] = first._replace(grade=term.grade)
    return list(terms.values())


def _best_by_script(
    candidates: list[Candidate], score: Callable[[Candidate], float]
) -> dict[str, float]:
    best: dict[str, float] = {}
    for each in candidates:
        script = script_of(each.text)
        best[script] = max(score(each), best.get(script, -math.inf))
    return best


def _doubt(expansion: Expansion) -> float:
    """From 0 for a word to 1 for nonsense."""
    return min(max((p.WORDLIKE - expansion.plausibility) / (p.WORDLIKE - p.NONSENSE), 0), 1)
