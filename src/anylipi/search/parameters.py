"""The fixed numbers of a search, by stage. Those that an index may tune are in `weights`."""

from typing import NamedTuple

# parse

# In characters: a long paragraph.
MAX_QUERY_LENGTH = 5000
# In words. A longer query is a text: its neighbours are seldom one word, and its repeats mean
# little, so neither is looked into.
MOST_ALIGNED_WORDS = 12
# In a query of fewer words, a pronoun or a light verb is content.
FEWEST_WORDS_WITH_LIGHT = 3
# The most words that are taken for a name, with its initials and titles.
MOST_NAME_WORDS = 6

# expand

# A query word is romanized in more ways than a document's, since that takes no disk.
SPELLINGS = 4
# And a Latin one is written in so many ways in each script that is unlike Latin.
WRITTEN_FORMS = 3
# What a match loses, in log-odds, for being found through a stem or as initials.
STEM_VARIANT_COST = 2.0
INITIALS_COST = 2.0
SHORT_FORM_COST = 0.5
# In letters: the longest word that is split or made by joining, and the same for three words.
LONGEST_COMPOUND = 24
LONGEST_TRIPLE = 10
# In letters of a key. Shorter parts are so many that they would cost more than all the rest.
SHORTEST_PART = 2
MOST_INITIALS = 5
# Any word this short may be initials, whatever its case and its vowels.
SHORT_INITIALS = 3
# The log-odds at which a query word in another script is taken for one side of a known pair.
KNOWN_PAIR_LOG_ODDS = 2.0

# lookup

# Vocabulary entries for one word, nearest keys first. It bounds the work, at about 25 µs each, and
# is far more than most words have.
MOST_ENTRIES = 2000
# Lengths of the keys that are tried with one edit. Shorter ones have hundreds of neighbours, which
# are hardly ever right.
NEAR_FINE_LENGTHS = range(3, 33)
NEAR_COARSE_LENGTHS = range(4, 33)
# A coarse key shorter than this keeps its first letter, which halves its neighbours.
SHORTEST_WITH_ANY_START = 6
# Words that are written as one are looked for by a coarse key too, if it is this long.
SHORTEST_JOINED_COARSE = 4
# How many of a word's likeliest keys are tried so.
NEAR_FINE_KEYS = 2
NEAR_COARSE_KEYS = 1

# score

# The first-pass score that a form needs to be reranked, by how near its key came. Lower finds a
# few more words, and reranking is most of a search's time.
FIRST_PASS_SAME_KEY = -20.0
FIRST_PASS_NEAR_KEY = -14.0
FIRST_PASS_COARSE_KEY = -12.0
FIRST_PASS_SPLIT = -8.0
# Each letter past the shortest of `LENGTHS` lowers those, since a long word has few neighbours.
FIRST_PASS_PER_LETTER = 2.5
# Reranking two Latin words takes ten times as long, so they need this much more.
FIRST_PASS_BOTH_LATIN = 3.0
# No threshold can usefully be lower, since candidates below it are dropped.
LOWEST_LOG_ODDS = -18.0
# And for a function word, which is costly to count and never a guess.
LOWEST_FUNCTION_LOG_ODDS = -3.0
# The log-odds of a form that is, letter for letter, the query word.
SAME_LOG_ODDS = 6.0
# And of two inflections of one stem, and of a function word's customary spellings.
SAME_STEM_LOG_ODDS = 2.0
CUSTOMARY_LOG_ODDS = 5.0
# And of the other forms in a word's row of short forms: credible, but no proof against a typo.
SHORT_FORM_LOG_ODDS = 1.5
# What a match of a stem loses, since the rules only guess at stems. Two Indic words get closer
# log-odds, right or wrong, so there a stem loses more.
STEM_COST = 1.0
INDIC_STEM_COST = 2.0
# And all that the stem of a Latin word loses in matching the stem of an Indic one.
BOTH_STEMS_COST = 1.5
# What another reading of a word loses beside a word that is written so.
ALTERNATE_COST = 1.5
# The classifier of two Latin words is more lenient than the others, and loses this beside them.
BOTH_LATIN_COST = 2.0
# Two words in a row lose this beside one, and never have more than the second.
SPLIT_COST = 1.0
BEST_SPLIT_LOG_ODDS = 2.5
# Initials written apart: their log-odds, and in each script the words tried as a letter's name and
# the rows of those.
SPELT_OUT_LOG_ODDS = 1.5
MOST_LETTER_NAMES = 3
MOST_SPELT_OUT = 8
DROPPED_VOWELS_LOG_ODDS = 1.5
TYPO_LOG_ODDS = -1.0
# The spellings of a word that a typo is looked for in, and the share that a typo bears of its
# spelling's own unlikeliness.
TYPO_SPELLINGS = 8
TYPO_SPELLING_SHARE = 0.4
# From this length a typo rarely makes another real word, so it is credible in the default mode.
SHORTEST_CREDIBLE_TYPO = 8

# prefixes

# Entries that are read from the vocabulary: those that start with the very letters, with their key,
# and with a guessed key. More would find a few more words, at about 70 µs each.
LITERAL_ENTRIES = 128
KEYED_ENTRIES = 256
GUESSED_ENTRIES = 64
# The model's keys for a shorter word say more of how words end than of how they start.
SHORTEST_GUESSED = 3
MOST_GUESSES = 12
# How a word fits by rule: spelt as typed but in another script or spelling, alike only in its key
# (`sh` and स), and alike only by a guess at what is typed next.
OTHER_SCRIPT_FIT = 0.3
SAME_KEY_FIT = 0.015
GUESSED_FIT = 0.004
# What is left of that if it has a short vowel where a long one was typed, as in `veen`.
SHORTENED_FIT = 0.03
# The model says how an Indic word fits Latin letters. This share of the rules' answer is added.
RULE_FIT_SHARE = 0.1
# It is far less sure how a Latin word is written in an Indic script, so that chance has this power.
WRITTEN_FIT_POWER = 0.5

# unfinished

# The fit that makes a hit whatever else is indexed. So does a key of this length.
CREDIBLE_FIT = 0.02
SHORTEST_TELLING_KEY = 5
# A guess needs this fit, and this share of the best one in sight.
LEAST_FIT = 0.001
FIT_WINDOW = 0.2
# Those that are counted and named. The others are found by a prefix query, and rank less well.
MOST_COMPLETIONS = 150
# A completion's weight beside a sure match of the whole word, and how it falls with its fit. Higher
# finds a half-typed word sooner, and a finished one later.
COMPLETION_SHARE = 0.9
FIT_POWER = 0.04
PREFIX_KEY_SHARE = 0.7
# Beside a credible completion, a guess at the word as it stands needs the first log-odds, and any
# match below the second keeps this share of its weight. In a script that has the very letters that
# were typed, so does any that is not good: `press` is then Pressure, and not Fresh.
GUESS_BESIDE_COMPLETIONS = -2.0
SURE_BESIDE_COMPLETIONS = 1.0
SHARE_BESIDE_COMPLETIONS = 0.75
# The words that a prefix finds in each field, on a cluster that allows no expensive queries.
PREFIX_EXPANSIONS = 50

# counter

# With more fields, a clause for each would crowd words out of a query, so one more request finds
# the fields that matter.
MOST_FIELDS = 24
# Candidates in one aggregation, which tries each of them on every document that has any. Their
# words must stay inside the clause limit.
FEWEST_COUNTED_AT_ONCE = 16
MOST_COUNTED_AT_ONCE = 150
MOST_WORDS_COUNTED_AT_ONCE = 750
# A word that has had this many documents is counted by itself from then on, and so many such words
# are remembered.
COMMON_COUNT = 2_000
MOST_COMMON = 20_000

# weigh

# The typed word stands among its sound-alikes as a match of these log-odds.
TYPED_LOG_ODDS = 5.0
# How far below `strict_threshold` a match is still credible. Further makes more hits independent
# of other documents, and more of them wrong.
CREDIBLE_MARGIN = 2.0
# A guess may be this many windows below the best match in any script, and one in its own.
WINDOWS_ACROSS_SCRIPTS = 2.0
# Under `all_words`, whose hits are counted and sorted: the share of `window` and `context` that is
# left, and of the way from `threshold` to the strict one. Each trades recall for precision.
ALL_WORDS_REACH = 0.4
ALL_WORDS_STRICTNESS = 0.5
# What one word needs to stand for several query words.
JOINED_LOG_ODDS = 0.0
# A word with a match of these log-odds is no typo. Above them a common word gains for being
# common, and below them it loses.
GOOD_LOG_ODDS = 2.0
# Past these a word's best match is sure, and loses no weight.
SURE_LOG_ODDS = 3.0
# A long word seldom comes near another by chance. Each letter past the usual length lowers the
# log-odds that its matches need, and a short word needs more.
USUAL_LENGTH = 6
LENGTHS = (4, 12)
LOG_ODDS_PER_LETTER = 0.8
# As a word's plausibility falls between these, its threshold rises to the strict one.
WORDLIKE = -4.6
NONSENSE = -5.8
# A term adds its documents to a word's shared IDF by this power of its relative weight.
IDF_POWER = 4
# With no vocabulary, a spelling counts for less the looser its key.
FIRST_KEY_SHARE = 0.9
OTHER_KEY_SHARE = 0.75
NEAR_KEY_SHARE = 0.5
# There, keys one edit away are hundreds to a word, and for a short word mostly wrong.
MOST_WORDS_FOR_NEAR_KEYS = 6
SHORTEST_NEAR_KEY = 5

# build

# Clusters allow 1,024, and the user's own filters need some.
MAX_CLAUSES = 900
# A query of more words is built with no refinement at once, since that would seldom fit.
MOST_REFINED_WORDS = 200
# In words. A short query is a name, whose spelling matters. A longer one is about a subject: how
# many of its words match counts for less, and BM25 for more, by these powers of its length.
SHORT_QUERY = 3
LONG_QUERY = 8
COVERAGE_POWER = 3
FREQUENCY_POWER = 1.5
# What a function word, a lone letter and a title are worth beside content words, as shares of
# their value.
FUNCTION_WORD_SHARE = 0.05
LETTER_SHARE = 0.3
TITLE_SHARE = 0.25
# The same for a name in place of its initial, which stays below the letter itself, and for an
# initial in place of its name, which stays below any spelling of the name.
NAME_FOR_INITIAL_SHARE = 0.28
INITIAL_FOR_NAME_SHARE = 0.4
# What each adds when all of a row are there, in order. It puts R. K. Sharma above Suresh Kumar
# Sharma for `Ramesh Kumar Sharma`, and below Sharma Ramesh Kumar.
NAMES_FOR_INITIALS_BONUS = 0.35
INITIALS_FOR_NAMES_BONUS = 0.7
# BM25 of a word that a short field has once, over its IDF.
USUAL_BM25 = 0.55
# The share of the bonus for adjacency that a name's last word has where it stands before the first.
SURNAME_FIRST_SHARE = 0.7
# And that a name of two words has with one more word between them.
MIDDLE_NAME_SHARE = 0.4
# What is left of those for a word that may be no initial, as `k` in chat; for a rare reading, as
# B for विकास; and for an initial that is not the first.
DOUBTFUL_INITIAL_SHARE = 0.5
RARE_INITIAL_SHARE = 0.6
LATER_INITIAL_SHARE = 0.7
# A word's terms in each script that bear out an initial beside them.
MOST_ANCHORS = 4
# Terms this close to the best of their script get BM25, in a short query and in a long one.
BM25_SHARE_SHORT = 0.7
BM25_SHARE_LONG = 0.4
MOST_BM25_TERMS = 4
# BM25 falls with this power of a term's weight, or in a long query a guess would count in full.
BM25_POWER = 2
# Ways to read a phrase with some of its words joined.
MOST_SEGMENTATIONS = 8


class Detail(NamedTuple):
    """How finely a query is built.

    Weights within `step` of each other share a clause. Of a word's terms, `adjacent` get the bonus
    for adjacency and `in_phrase` may stand in a phrase. With no `adjacent` ones, all else that only
    refines the order goes too. `names` says that initials and names stand for each other.
    """

    step: float
    adjacent: int
    in_phrase: int
    names: bool = False


# Each is tried in turn, until the query has few enough clauses.
DETAILS = (
    Detail(0.002, 48, MAX_CLAUSES, names=True),
    Detail(0.03, 12, MAX_CLAUSES, names=True),
    Detail(0.1, 4, MAX_CLAUSES, names=True),
    Detail(0.1, 4, MAX_CLAUSES),
    Detail(0.5, 0, MAX_CLAUSES),
    Detail(2, 0, 12),
    Detail(2, 0, 1),
)

# highlight

# In characters: a text that is given whole, the context around a fragment's marks, and how much of
# a text is looked through.
LONGEST_FRAGMENT = 400
FRAGMENT_CONTEXT = 90
LONGEST_HIGHLIGHTED = 1_000_000
MOST_FRAGMENTS = 3
# Function words in a row are marked from this many on, since a title may have no others.
SHORTEST_MARKED_ROW = 3

# facets

# The values that a facet lists, and those that each shard offers. Past the second, the counts take
# one more request.
MOST_FACET_VALUES = 1000
FACET_VALUES_OF_A_SHARD = 5000

# planner and searcher

# A cluster pages no further than this.
MAX_RESULTS = 10_000
# The memory for scored words, and about what a word and each of its candidates take.
EXPANSION_CACHE_BYTES = 32_000_000
EXPANSION_BYTES, CANDIDATE_BYTES = 5_500, 150
# The same for prepared queries, whose memory grows with the size of their requests.
PREPARED_CACHE_BYTES = 64_000_000
PREPARED_BYTES, BYTES_PER_REQUEST_BYTE = 5_000, 3
# Vocabulary words that are remembered with their stems.
CACHED_FORMS = 50_000
# Prefixes with the fits of their words, at up to 80 kB each.
CACHED_PREFIXES = 300
# Seconds after which stored weights, known pairs and new fields are read again, and after which a
# field that has no mapping is tried again, in case the role now hides it.
STATE_LIFETIME = 1.0
READABLE_LIFETIME = 60.0
# While one thread reads them again, the others go on with the old ones up to this age.
LONGEST_STATE_LIFETIME = 1.25
# Queries that share their requests. Several batches are under way at once, so that the model works
# while the cluster does.
QUERIES_AT_ONCE = 50
BATCHES_AT_ONCE = 3
