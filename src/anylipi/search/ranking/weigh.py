"""Applies weights to a plan: gives each candidate a grade and a weight, or drops it.

The grade says whether a term can make a document a hit:

- Credible: its confidence passes a fixed threshold, so other documents cannot affect it.
- Guess: its log-odds pass a lower one, and are close to the best in its script. It makes a hit only
  in the second try. In the first, it adds to the score of other words' hits.
- Context: it narrowly fails as a guess, and only ever adds to a score.

For `madurai`, मदुरै (log-odds 4.9) is credible. Malayalam മധുര (-3.3) is a guess, since its script
has nothing much better. मथुरा (-4.6) is only context, since it is far below मदुरै. No filter has a
part in this.

The weight is 1 for the typed word and at most `Weights.vocabulary` for any other. It decays with
the distance from the best log-odds in the term's script. The next stage is `build`.
"""

import math
from collections.abc import Callable, Iterable, Mapping

from anylipi.analyzer import script_of
from anylipi.search import parameters as p
from anylipi.search.parsing.function_words import is_function_word
from anylipi.search.planning import typos
from anylipi.search.planning.plan import Candidate, Completions, Expansion, Kind, Plan, Words
from anylipi.search.ranking.key_matching import keys_to_match
from anylipi.search.ranking.prefix_terms import beside_completions, completion_terms, prefix_keys
from anylipi.search.ranking.stop_words import with_stop_words
from anylipi.search.ranking.terms import Grade, KeyTerm, Mode, Term, WeightedQuery, WeightedWord
from anylipi.search.weights import Weights


def weigh(plan: Plan, weights: Weights, mode: Mode, is_guessing: bool = False) -> WeightedQuery:
    """Return the weighted terms of a plan, under these weights and this mode, for one try."""
    # A field that the caller names is searched even if its stored weight is 0.
    least = 1.0 if mode.fields else 0.0
    fields = {f: w for f in plan.statistics.fields if (w := weights.fields.get(f, 1.0) or least)}
    wanted = list(dict.fromkeys(each.word for each in plan.parsed.wanted()))
    excluded = {each.word for words in plan.parsed.exclusions for each in words}
    is_guessing &= not mode.strict
    weigher = _Weigher(plan, weights, mode, fields, len(wanted) > 1, is_guessing)
    # Only confident matches exclude, since the user cannot see what a wrong exclusion removed.
    confident = _Weigher(plan, weights, Mode(strict=True), fields, False, False)
    # Initials need confident matches too: they are so short that many words resemble them.
    initials = {each.word for each in plan.parsed.wanted() if each.are_initials}
    joins = {row: weigher.joined(row) for row in plan.expansions | plan.synonyms if len(row) > 1}
    words = {w: (confident if w in initials else weigher).word(plan.expansions[w,]) for w in wanted}
    left_out = {word: confident.word(plan.expansions[word,]) for word in excluded}
    rewriter = plan.rewriter and with_stop_words(plan.rewriter, left_out | words, fields)
    return WeightedQuery(
        plan.parsed,
        plan.statistics,
        weights,
        mode,
        fields,
        words,
        left_out,
        {row: terms for row, terms in joins.items() if terms},
        plan.has_first_characters,
        is_guessing,
        rewriter,
        plan.relations,
    )


class _Weigher:
    """Weighs one query's words. `has_context` says that the query has more than one."""

    def __init__(
        self,
        plan: Plan,
        weights: Weights,
        mode: Mode,
        fields: Mapping[str, float],
        has_context: bool,
        is_guessing: bool,
    ) -> None:
        self._plan, self._weights, self._mode, self._fields = plan, weights, mode, fields
        self._counts: dict[str, int] = {}
        # With loose guesses, some document would have a share of any question's words.
        self._is_narrow = mode.all_words or (is_guessing and mode.min_match > 0)
        scale = p.ALL_WORDS_REACH if self._is_narrow else 1
        self._window = scale * weights.window
        self._context = scale * weights.context if has_context else 0
        self._gap = 0 if has_context else p.WIDEST_GAP
        self._least = Grade.GUESS if is_guessing else Grade.CREDIBLE
        needs_all = has_context and (self._is_narrow or bool(plan.parsed.phrases))
        self._is_last_resort = is_guessing and not needs_all
        self._keeps_guesses = (is_guessing or has_context) and not mode.strict

    def word(self, expansion: Expansion) -> WeightedWord:
        """Return a query word's terms, key terms and IDF."""
        plan = self._plan
        typed = Candidate(expansion.word, p.TYPED_LOG_ODDS, Kind.TYPED)
        found = [typed, *expansion.candidates, *plan.synonyms.get(expansion.words, ())]
        graded = self._graded(expansion, self._indexed(found))
        terms = _terms(graded, self._weight_function(list(graded)))
        keys = list[KeyTerm]()
        if completions := plan.completions.get(expansion.words):
            completed = self._completion_terms(completions)
            whole = beside_completions(expansion.word, terms, completed, self._least)
            terms = _merged(whole + completed)
            keys += prefix_keys(completions, self._weights.vocabulary)
        if expansion.word in plan.keys and not expansion.is_barred:
            keys += keys_to_match(plan.keys[expansion.word], plan, self._weights)
        idf, spelling = self._idf(terms), plan.spellings.get(expansion.word, "")
        if not self._keeps_guesses:
            terms = [each for each in terms if each.grade is Grade.CREDIBLE]
            keys = [each for each in keys if each.grade is Grade.CREDIBLE]
        if plan.rewriter and not self._count(expansion.word):
            # A document may have had it since a moment ago. It has no say in the other weights.
            terms = _merged(
                [Term(typed.text, 1.0, typed.kind, Grade.CREDIBLE, typed.log_odds), *terms]
            )
        return WeightedWord(terms, keys, idf, spelling, self._least)

    def joined(self, words: Words) -> list[Term]:
        """Return the terms that match adjacent query words as one word or through a synonym.

        All of them are credible: weaker ones are dropped.
        """
        expansion = self._plan.expansions.get(words)
        found = [*(expansion.candidates if expansion else ()), *self._plan.synonyms.get(words, ())]
        indexed = self._indexed(
            x for x in found if self._is_confident(x) and x.log_odds >= p.JOINED_LOG_ODDS
        )
        terms = _terms(dict.fromkeys(indexed, Grade.CREDIBLE), self._weight_function(indexed))
        if completions := self._plan.completions.get(words):
            completed = self._completion_terms(completions)
            terms = _merged(terms + [each for each in completed if each.grade is Grade.CREDIBLE])
        return terms

    def _is_confident(self, candidate: Candidate) -> bool:
        return candidate.confidence >= self._weights.strict_threshold

    def _completion_terms(self, completions: Completions) -> list[Term]:
        there = {x.text: count for x in completions.found if (count := self._count(x.text))}
        return completion_terms(completions, there, self._weights.vocabulary, self._is_last_resort)

    def _count(self, text: str) -> int:
        """Return a text's highest document frequency in any searched field."""
        if text not in self._counts:
            counts = self._plan.statistics.counts.get(text, {}).items()
            self._counts[text] = max((n for field, n in counts if field in self._fields), default=0)
        return self._counts[text]

    def _graded(self, expansion: Expansion, candidates: list[Candidate]) -> dict[Candidate, Grade]:
        """Return each candidate's grade, leaving out those too weak to be even context."""
        length_bonus = p.LOG_ODDS_PER_LETTER * (expansion.length - p.USUAL_LENGTH)
        confident = self._weights.strict_threshold - length_bonus

        def stricter(threshold: float, share: float) -> float:
            return threshold + share * max(confident - threshold, 0)

        least = stricter(
            self._weights.threshold - length_bonus, p.ALL_WORDS_STRICTNESS * self._is_narrow
        )
        graded = {
            x: Grade.CREDIBLE
            for x in candidates
            if x.kind is Kind.TYPED or (self._is_confident(x) and x.log_odds >= least)
        }
        if not self._keeps_guesses:
            return graded
        least_sound, deep = least, self._plan.guesses.get(expansion.words)
        if deep and (
            self._least is Grade.GUESS or not any(map(self._count, expansion.good_texts()))
        ):
            candidates = candidates + self._indexed(deep.candidates)
            # The model finds fair matches even for nonsense, so such a word needs better ones.
            least_sound = stricter(least, _implausibility(deep))
        # If any word makes a hit, the second try means that no confident match is in sight.
        rivals = [x for x in candidates if not (self._is_last_resort and x in graded)]
        best = _best_by_script(rivals, lambda each: each.log_odds)
        if deep and deep.is_listed and self._is_last_resort:
            candidates = [each for each in candidates if _suits_real_word(each, expansion)]
        for each in candidates:
            is_rejected = least < least_sound > each.log_odds and each.kind not in typos.MISTAKES
            needed = max(least, best.get(script_of(each.text), least) - self._window)
            if each in graded or is_rejected or each.log_odds < needed - self._context:
                continue
            # A function word is never a guess: it resembles many words and is in most documents.
            if not is_function_word(each.text):
                graded[each] = Grade.GUESS if each.log_odds >= needed else Grade.CONTEXT
            elif self._context and each.log_odds >= needed:
                graded[each] = Grade.CONTEXT
        return graded

    def _weight_function(self, candidates: list[Candidate]) -> Callable[[Candidate], float]:
        """Return a function that gives a candidate's weight, relative to the best in its script.

        Scripts are ranked apart, since the model's log-odds run higher in some than in others.
        """
        weights = self._weights

        def score(each: Candidate) -> float:
            if each.kind is Kind.TYPED:
                return each.log_odds
            sureness = math.tanh((each.log_odds - p.GOOD_LOG_ODDS) / 2)
            gain = weights.commonness * math.log(self._counts[each.text]) * sureness
            gain += min(max(each.confidence - each.log_odds, -self._gap), self._gap)
            return each.log_odds + gain - weights.inflection * (each.kind is Kind.INFLECTION)

        best = _best_by_script(candidates, score)

        def weight(each: Candidate) -> float:
            if each.kind is Kind.TYPED:
                return 1.0
            top = max(best.get(script_of(each.text), 0), p.SURE_LOG_ODDS + self._gap)
            share = weights.vocabulary * (p.COMPOUND_SHARE if each.kind is Kind.COMPOUND else 1)
            return share * math.exp(-weights.falloff * max(top - score(each), 0))

        return weight

    def _idf(self, terms: list[Term]) -> float:
        """Return one IDF for all of a word's terms, so a rare misspelling cannot rank first."""
        top = terms[0].weight if terms and terms[0].weight else 1
        count = sum(self._counts[each.text] * (each.weight / top) ** p.IDF_POWER for each in terms)
        return self._plan.statistics.idf(max(count, 1))

    def _indexed(self, candidates: Iterable[Candidate]) -> list[Candidate]:
        """Return the candidates that occur in a searched field."""
        return [each for each in candidates if self._count(each.text)]


def _terms(graded: dict[Candidate, Grade], weight: Callable[[Candidate], float]) -> list[Term]:
    found = (Term(c.text, weight(c), c.kind, grade, c.log_odds) for c, grade in graded.items())
    return _merged(sorted(found, key=lambda term: (term.text, term.kind)))


def _merged(found: list[Term]) -> list[Term]:
    """Keep one term for each text, with its best weight, and the grade and kind of its surest."""
    terms: dict[str, Term] = {}
    for term in sorted(found, key=lambda term: -term.weight):
        first = terms.setdefault(term.text, term)
        if term.grade > first.grade:
            terms[term.text] = first._replace(grade=term.grade, kind=term.kind)
    return list(terms.values())


def _best_by_script(
    candidates: list[Candidate], score: Callable[[Candidate], float]
) -> dict[str, float]:
    """Return each script's best score. A phrase does not count, since no document may have it.

    Nor does a compound, which must not lower the weight of a whole word.
    """
    best: dict[str, float] = {}
    for each in (
        each for each in candidates if " " not in each.text and each.kind is not Kind.COMPOUND
    ):
        script = script_of(each.text)
        best[script] = max(score(each), best.get(script, -math.inf))
    return best


def _suits_real_word(guess: Candidate, expansion: Expansion) -> bool:
    """Say whether a real word may have this guess. A long one may be a name, as `bangalore` is."""
    is_foreign = script_of(guess.text) != script_of(expansion.word)
    may_be_name = is_foreign and expansion.length >= p.SHORTEST_ANGLICIZED
    return may_be_name or guess.confidence >= p.LISTED_GUESS_CONFIDENCE


def _implausibility(expansion: Expansion) -> float:
    """Return how implausible the query word is, from 0 for a real word to 1 for nonsense."""
    return min(max((p.WORDLIKE - expansion.plausibility) / (p.WORDLIKE - p.NONSENSE), 0), 1)
