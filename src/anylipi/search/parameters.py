"""The constants of a search, grouped by stage. Those that an index may tune are in `weights`.

Names show the unit. `_LOG_ODDS` is the natural log of the odds that two words are the same word,
so 0 is even and 2 is 88%. A `_COST` is subtracted from log-odds, and a `_SHARE` is a multiplier.
"""

from typing import NamedTuple

from anylipi.lexicon.walk import Edits

# ---- parse

# In characters: about a long paragraph.
MAX_QUERY_LENGTH = 5000
# A query of more words is treated as running text. It skips joined words, repeated words and name
# matching, which cost many clauses and seldom matter there. One with more distinct words to find
# gets no did-you-mean.
MOST_ALIGNED_WORDS = 12
# Pronouns and light verbs are function words only in a query of at least this many words.
FEWEST_WORDS_WITH_LIGHT = 3
# The most words in a person's name, counting initials and titles.
MOST_NAME_WORDS = 6

# ---- variants

# The penalty for a match through the query word's stem or its letters read as initials, and that
# for one through the word that it abbreviates.
VARIANT_COST = 2.0
SHORT_FORM_COST = 0.5
# In letters: the longest word that is split in two or joined from two, and the longest that is
# joined from three.
LONGEST_COMPOUND = 24
LONGEST_TRIPLE = 10
# The longest word that may be an acronym.
MOST_INITIALS = 5
# A word up to this length may be an acronym even in lower case and with vowels, like `ipl`.
SHORT_INITIALS = 3
# The confidence at which a query word counts as another spelling of one side of a known pair.
KNOWN_PAIR_LOG_ODDS = 0.5

# ---- lattices and candidates. A floor is the lowest score that a walk finds: see `lexicon.walk`.

# A word's likeliest outputs that are its pivots, and the share of the best that the others need.
PIVOTS, PIVOT_SHARE = 2, 0.05
# A word above its floor is always reranked, which takes 0.1 ms. These are the floor of a short word
# and its fall for each further letter, by whether the query word and the indexed word are Latin.
FLOORS = {
    (True, True): (-7.0, 1.0),
    (True, False): (-10.0, 0.75),
    (False, True): (-10.0, 1.7),
    (False, False): (-13.0, 1.6),
}
# The length of such a short word, what Perso-Arabic adds to the fall, and the lowest floor.
FLAT_FLOOR_LENGTH, ARABIC_FLOOR_SLOPE, LOWEST_FLOOR = 3, 0.7, -24.0
# Below the floor lie guesses. A short word is walked for as if it were this long, or a letter
# longer if it is Indic, and a deep walk goes this much lower still. Only so many are reranked.
SHORTEST_WALK, DEEPER, MOST_GUESSES = 5, 7.0, 48
# Multiplies the floor for the query's stems and joined words.
NARROW_FLOOR_SHARE = 0.55
# The floor of a short word's split, and how much of the fall it shares.
SPLIT_FLOOR, SPLIT_SLOPE_SHARE = -2.5, 0.7
# A Latin word this long reaches Latin words through Tamil and Bengali too. Shorter ones that differ
# often sound alike there, as `powder` and `batter` do.
SHORTEST_THROUGH_ALL = 7
# Added to a floor for a word's stem.
STEM_FLOOR_COST = 2.0
# The edits and the floor of the walk for dropped vowels alone, and of that for typos too.
VOWEL_WALK, TYPO_WALK = (Edits(vowel=0.3), -8.0), (Edits(0.01, 0.3), -10.0)
# Candidates below this are dropped, so a lower `Weights.threshold` finds nothing more.
LOWEST_LOG_ODDS = -18.0
# The same for a candidate that is a function word, which is never a guess.
LOWEST_FUNCTION_LOG_ODDS = -3.0
# The log-odds of the matches that are found by rule, without the classifier:
# a word that is identical to the query word or to one of its variants, with its confidence,
SAME_LOG_ODDS, SAME_CONFIDENCE = 6.0, 10.0
# another inflection of the same stem,
SAME_STEM_LOG_ODDS = 2.0
# a customary spelling of a function word, such as `mein` for में,
CUSTOMARY_LOG_ODDS = 5.0
# and an abbreviation: a listed one (`kr`), a word without its vowels (`hydrbd`), or an acronym that
# is spelt out (आई पी एल for `IPL`). That is credible, but below `GOOD_LOG_ODDS`.
ABBREVIATION_LOG_ODDS = 1.5
# The penalty for matching a document word's stem, since the stemmer can be wrong.
STEM_COST = 1.0
# Added to it when both words are Indic, since right and wrong pairs are then closer.
INDIC_STEM_COST = 2.0
# Replaces the other stem penalties when the query word's stem matches the document word's stem.
BOTH_STEMS_COST = 1.5
# What the confidence loses for a document word's stem and for the query word's, since many stems
# are no words. The first is waived for a long query word, which seldom resembles a stem by chance.
STEM_DOUBT, QUERY_STEM_DOUBT = 2.0, 1.0
# The penalty for matching another reading of a document's word, not the word as it is written.
ALTERNATE_COST = 1.5
# The confidence that a part of a compound needs, and its weight as a share of the whole word's.
COMPOUND_CONFIDENCE, COMPOUND_SHARE = 3.0, 0.5
# The classifier is more lenient with two Latin words than with other pairs. This evens that out.
BOTH_LATIN_COST = 2.0
# The penalty for a match that a document writes as two words, and the cap on its log-odds.
SPLIT_COST = 1.0
BEST_SPLIT_LOG_ODDS = 2.5
# The ways to spell an acronym out that are tried in each script.
MOST_SPELT_OUT = 16
# The log-odds of a match with a typo (`bhopsl`).
TYPO_LOG_ODDS = -1.0
# How many romanizations of an Indic word the query word is compared with to find a typo.
TYPO_SPELLINGS = 8
# A typo of a less likely romanization loses this share of its log-probability gap to the likeliest.
TYPO_SPELLING_SHARE = 0.4

# ---- prefixes. A word's "fit" says how well it continues a prefix, from 0 to 1.

# The floor of the walk for a Latin prefix, and for an Indic one.
PREFIX_FLOOR, INDIC_PREFIX_FLOOR = -8.0, -13.0
# A word that scores less is seldom credible, so cutting it from the list calls for no prefix query.
SURE_PREFIX_SCORE = -4.0
# The most words that are fitted, and how many of those the model reranks. Both are the likeliest,
# by their scores and frequencies.
MOST_FITTED, MOST_RERANKED = 150, 64
# The fit that the rules give to a word that starts with the same sounds in another script or
# spelling, to one that only shares the key (`sh` and स), and to one whose key is near.
OTHER_SCRIPT_FIT, SAME_KEY_FIT, NEAR_KEY_FIT = 0.3, 0.015, 0.004
# For a Latin prefix and an Indic word, the fit is the model's probability plus this share of that.
RULE_FIT_SHARE = 0.1
# A word that fits worse than this is no completion at all.
LOWEST_FIT = 0.0001
# Multiplies that fit if the word has a short vowel where a long one was typed, as in `veen`.
SHORTENED_FIT = 0.03
# The power of the model's probability for an Indic prefix, if a rule agrees with it and if not.
BACKED_POWER, UNBACKED_POWER = 0.75, 4


class Bar(NamedTuple):
    """The fit that a completion needs: a `share` by rule, or else the model's `chance`.

    Each typed letter past three multiplies the second by `fall`, as it does any probability.
    """

    share: float
    chance: float
    fall: float


# What makes a hit, a suggestion and a guess.
CREDIBLE_BAR, SUGGESTION_BAR = Bar(0.06, 0.06, 0.6), Bar(0.06, 0.015, 0.2)
GUESS_BAR = Bar(0.004, 0.003, 0.5)
# Multiplies them for a word that starts with the prefix's key. A key this long is enough alone.
KEY_SHARE, SHORTEST_TELLING_KEY = 1 / 3, 5

# ---- prefix_terms

# A completion that is only a guess also needs this share of the best fit.
FIT_WINDOW = 0.2
# A completion's weight is `Weights.vocabulary * COMPLETION_SHARE * fit ** FIT_POWER`. A higher
# share ranks completions better, and the matches of a word that was already finished worse.
COMPLETION_SHARE = 0.9
FIT_POWER = 0.04
# Multiplies the weight of a prefix query on keys, as opposed to one on the typed letters.
PREFIX_KEY_SHARE = 0.7
# When a prefix has a credible completion, its weak whole-word matches give way. A guess below these
# log-odds is dropped in the first try,
GUESS_BESIDE_COMPLETIONS = -2.0
# and any match below these log-odds keeps only this share of its weight. If a completion starts
# with the typed letters, matches in that script need `GOOD_LOG_ODDS` instead, so that `press` ranks
# Pressure above Fresh.
SURE_BESIDE_COMPLETIONS = 1.0
SHARE_BESIDE_COMPLETIONS = 0.75
# The words that a prefix expands to in each field, on a cluster that forbids expensive queries.
PREFIX_EXPANSIONS = 50

# ---- counter

# With more searched fields, clauses for all of them would use up the clause limit. So one extra
# request finds the fields that contain the query's candidates.
MOST_FIELDS = 24
# The most words in one `filters` aggregation, which keeps its query under the clause limit.
MOST_WORDS_COUNTED_AT_ONCE = 200

# ---- own_fields

# The entries of one word that are read, and the terms that it matches by. A number may be glued
# into thousands. Beyond these, the rarest are found only if they are typed as they are written.
MOST_TERM_ENTRIES, MOST_OWN_TERMS = 2000, 200
# The terms of one word in a span, where each is a clause.
MOST_OWN_TERMS_IN_PHRASE, MOST_OWN_TERMS_IN_BONUS = 16, 3
# A field that checks phrases in `_source` needs a query for each spelling of the whole phrase. With
# more spellings than this, its words match in any order.
MOST_PHRASES_IN_SOURCE = 64
# Words and entries in the cache, at about 500 bytes each.
CACHED_OWN_TERMS = 50_000

# ---- weigh

# The log-odds given to the typed word itself when it is compared with its other candidates.
TYPED_LOG_ODDS = 5.0
# `all_words` trades recall for precision, since its hits are counted and sorted. It multiplies
# `window` and `context` by the first number. The second is how far it moves `threshold` toward
# `strict_threshold`, from 0 to 1. Both apply to the guesses of `min_match` too.
ALL_WORDS_REACH = 0.4
ALL_WORDS_STRICTNESS = 0.5
# The log-odds that one document word needs to match several query words, or the other way round.
JOINED_LOG_ODDS = 0.0
# A query word that has a match with these log-odds is taken to be spelt correctly. It is also the
# pivot of `Weights.commonness`: a frequent candidate gains weight above it, and loses weight below.
GOOD_LOG_ODDS = 2.0
# A lone word's matches are ranked by their confidence, kept this near their log-odds. In a longer
# query the log-odds rank better, since they differ less and leave more to the other words.
WIDEST_GAP = 4.0
# The best match in a script gets the full `Weights.vocabulary` only if it has these log-odds.
SURE_LOG_ODDS = 3.0
# A long word seldom resembles another by chance. So each letter past `USUAL_LENGTH` lowers the
# thresholds by `LOG_ODDS_PER_LETTER`, and each letter short of it raises them. Lengths are clamped
# to `LENGTHS`.
USUAL_LENGTH = 6
LENGTHS = (4, 12)
LOG_ODDS_PER_LETTER = 0.8
# A query word that is in a word list is no typo, and its last-resort guesses need this confidence.
LISTED_GUESS_CONFIDENCE = -3.5
# In another script, those of a word this long do not: English changed many long names a good deal.
SHORTEST_ANGLICIZED = 7
# A query word's plausibility is its log-probability per letter under the model. As that falls from
# `WORDLIKE` to `NONSENSE`, the threshold for sound matches rises to the strict one.
WORDLIKE = -4.6
NONSENSE = -5.8
# For a word's shared IDF, each term's document frequency is multiplied by its relative weight to
# this power. So a weak but frequent term hardly lowers the IDF.
IDF_POWER = 4

# ---- field_weights

# In distinct words, on average: the longest field that is short, and the shortest that is prose.
LONGEST_SHORT_FIELD, SHORTEST_PROSE = 16, 8
# The weights of a short field that is named like a title, and of any other beside prose. With more,
# one query word in a title would beat two in the text.
TITLE_WEIGHT, SHORT_FIELD_WEIGHT = 2.0, 1.5

# ---- key_matching

# A query word's romanizations, and its back-transliterations into each of a few scripts.
SPELLINGS, READINGS = 4, 16
# One of either with this share of the best one's probability is more than a guess.
LIKELY_READING = 0.1
# Multipliers of `Weights.spelling` for a match of the word's likeliest fine key, of its other fine
# keys, and of a key one edit away.
FIRST_KEY_SHARE = 0.9
OTHER_KEY_SHARE = 0.75
NEAR_KEY_SHARE = 0.5
# Keys one edit away number hundreds per word, and are mostly wrong for a short word. So they are
# used only in a query of at most this many words, and for a key of these lengths.
MOST_WORDS_FOR_NEAR_KEYS = 6
NEAR_KEY_LENGTHS = range(5, 33)

# ---- build. A word's "value" is what it scores at weight 1: its IDF plus the coverage bonus.

# Clusters allow 1,024 clauses by default, and the user's filters need some of them.
MAX_CLAUSES = 900
# A query of more distinct words skips the `DETAILS` that have adjacency, which would seldom fit.
MOST_REFINED_WORDS = 200
# In words. A short query is usually a name, and a hit should match all of it. A long one describes
# a subject, where BM25 ranks better. So past `SHORT_QUERY` the coverage bonus falls with the length
# to `COVERAGE_POWER`, and up to `LONG_QUERY` BM25 grows with the length to `FREQUENCY_POWER`.
SHORT_QUERY = 3
LONG_QUERY = 8
COVERAGE_POWER = 3
FREQUENCY_POWER = 1.5
# Multipliers of the value of a function word, a single letter and a title such as Dr.
FUNCTION_WORD_SHARE = 0.05
LETTER_SHARE = 0.3
TITLE_SHARE = 0.25
# The multiplier when the query has an initial and the document a full name. It is below
# `LETTER_SHARE`, so that the initial itself ranks higher.
NAME_FOR_INITIAL_SHARE = 0.28
# The multiplier when the query has a full name and the document its initial. It is low enough that
# any spelling of the name ranks higher.
INITIAL_FOR_NAME_SHARE = 0.4
# The bonus per word when a whole run of initials, or of names, is matched that way in order. For
# `Ramesh Kumar Sharma` it ranks R. K. Sharma above Suresh Kumar Sharma, and below Sharma Ramesh
# Kumar.
NAMES_FOR_INITIALS_BONUS = 0.35
INITIALS_FOR_NAMES_BONUS = 0.7
# The typical BM25 score of a word that occurs once in a short field, divided by its IDF.
USUAL_BM25 = 0.55
# The bonuses for three words in a row and for the whole row, as shares of what those score apart.
TRIPLE_SHARE, WHOLE_RUN_SHARE = 0.15, 0.5
# Added to each word's IDF there, since a row is rare even where every document has its words.
RUN_IDF = 0.5
# How many of a word's terms in each script can earn the bonus for the whole row.
MOST_IN_WHOLE_RUN = 2
# Multiplies the adjacency bonus when a document has a middle name between the query's two words.
MIDDLE_NAME_SHARE = 0.4
# Further multipliers for a name that matches an initial: if the query word may not be an initial
# (`k` in chat), and if it is not the name's first initial.
DOUBTFUL_INITIAL_SHARE = 0.5
LATER_INITIAL_SHARE = 0.7
# How many of a word's terms in each script serve as anchors. See `names`.
MOST_ANCHORS = 4
# How many of a word's terms in each script get a BM25 clause.
MOST_BM25_TERMS = 4
# A term's BM25 is multiplied by its weight. In a long query, where BM25 dominates and a guess would
# count too much, the weight is raised to this power.
BM25_POWER = 2
# The least `Detail.step` for terms that make no hit. Each clause costs the cluster time.
WEAK_STEP = 0.1
# The most ways in which a phrase is tried with some of its words joined.
MOST_SEGMENTATIONS = 8


class Detail(NamedTuple):
    """A level of detail for `build`. A coarser level needs fewer clauses.

    - `step`: weights are rounded to this, and terms with the same rounded weight share a clause.
    - `in_runs`: how many of a word's terms in each script can earn a bonus for words in a row. 0
      also turns off BM25 and context terms, which only affect the order of hits.
    - `in_phrase`: how many in each script can match inside a quoted phrase.
    - `segmentations`: the ways in which a row is tried with some of its words joined.
    - `names`: whether initials and full names match each other, and a repeated word must repeat.
    """

    step: float
    in_runs: int
    in_phrase: int
    segmentations: int
    names: bool = False


# `build` tries these in order, and takes the first that fits in `MAX_CLAUSES`.
DETAILS = (
    Detail(0.002, 16, MAX_CLAUSES, MOST_SEGMENTATIONS, names=True),
    Detail(0.03, 6, 16, 4, names=True),
    Detail(0.1, 3, 8, 2, names=True),
    Detail(0.1, 3, 8, 2),
    Detail(0.2, 2, 4, 1),
    Detail(0.5, 1, 2, 1),
    Detail(0.5, 0, 4, 1),
    Detail(2, 0, 1, 1),
)

# The share of its score that a document keeps if it has the query's name only as a relative's, and
# the titles or middle names that may stand between S/O and the name's words.
RELATIVE_SHARE, RELATIVE_SLOP = 0.6, 2

# ---- highlight

# In characters: the longest text that is returned whole, and the context on each side of a
# fragment's marks.
LONGEST_FRAGMENT = 400
FRAGMENT_CONTEXT = 90
# A longer field is scanned in chunks, and only this much of it is highlighted. More would choose
# fragments a little better, and slow a page of long hits.
LONGEST_HIGHLIGHTED, SCANNED_CHUNK = 3000, 500
# The distinct raw tokens that the scan analyses for one page, in about 0.1 seconds. After that it
# misses a match that needs repair, unless the field has no other. It remembers the second number.
MOST_SCANNED_TOKENS, MOST_KNOWN_TOKENS = 8000, 100_000
# The characters that it scans for one page. After that it takes each field's first match.
MOST_SCANNED = 4_000_000
MOST_FRAGMENTS = 3
# This many function words in the query's order are marked even with no content word among them,
# since a song's title may have nothing else.
SHORTEST_MARKED_ROW = 3

# ---- facets

# The most values that a facet lists.
MOST_FACET_VALUES = 1000
# The aggregation's `shard_size`. If a shard has more values, exact counts take one more request.
FACET_VALUES_OF_A_SHARD = 5000

# ---- caches and batches

# A cluster's default `index.max_result_window`.
MAX_RESULTS = 10_000
# The size of the word cache in candidates, at about 200 bytes each, and of the query cache.
CACHED_CANDIDATES = 150_000
PREPARED_CACHE_BYTES = 64_000_000
# How many prefixes are cached with the fits of their completions, at up to 80 kB each.
CACHED_PREFIXES = 300
# Seconds until the index metadata (weights, known pairs, new fields) is read again. The second
# is for an index whose searches notice anylipi's own changes, and so is only for those of others.
STATE_LIFETIME, WATCHED_LIFETIME = 1.0, 300.0
# Seconds until an unmapped field is probed again, in case the user's role now hides it.
READABLE_LIFETIME = 60.0
# While one thread reads the metadata again, the others keep using the old copy up to this age.
LONGEST_STATE_LIFETIME = 1.25
# The queries in one batch, which share their requests.
QUERIES_AT_ONCE = 50
# Batches run in parallel, so that the model works on one while the cluster works on another.
BATCHES_AT_ONCE = 3

# ---- groups

# The groups that are counted nearly exactly, in a search's total and for each value of a facet.
# The cluster takes 8 bytes for each. Larger counts are estimates.
EXACT_GROUPS, EXACT_GROUPS_IN_FACET = 40_000, 3000

# ---- sources

# In characters: how much text one request fetches only to look through it, as suggestions do.
MOST_FETCHED = 3_000_000
