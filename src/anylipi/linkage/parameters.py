"""Holds the tuned values of record linkage. The name matcher's are in `names/parameters.py`."""

# Candidates

# How many records are fetched for a row beyond `top`, and the share of the best hit's score that
# they need in order to be compared. Comparing takes most of a row's time.
SPARE_CANDIDATES = 5
MIN_SCORE_SHARE = 0.75
MAX_MATCHES = 100
# This many of a word's indexed spellings are scored, and the rest share one clause. All need these
# log-odds.
MAX_TERMS = 6
LOWEST_LOG_ODDS = -5.5
# The log-odds of one typo in a long word. In a short word it makes another name: Ramesh, Rajesh.
TYPO_LOG_ODDS = 2.0
# From this length a typo rarely makes another real word.
SHORTEST_CREDIBLE_TYPO = 8
# At most this many words of the later columns are searched, rarest first, to bound the clauses.
MAX_WORDS = 20
# In the candidate query, BM25 scores a word at about half its IDF. These are the shares of the IDF
# for a word that the record splits in two, and for a match on keys alone.
SPLIT_SHARE = 0.5
KEY_SHARE = 0.33
# The share of its boost that an uncertain spelling loses for each unit of log-odds.
FALLOFF = 0.1
# The boost of an initial in the candidate query, and the most initials that are searched for.
INITIAL_BOOST = 1.0
MAX_INITIALS = 4
# The boost of an IndicSOUNDEX key, and the length from which one is rare enough to fetch by.
SOUNDEX_BOOST, SHORTEST_SOUNDEX = 1.0, 4
# The boost of a qualifier or a number, in any of its forms.
QUALIFIER_BOOST = 2.0

# Confidence

# The smoothing count that is added to a word's frequency. Lower trusts one rare word more.
UNSEEN_COUNT = 0.15
# `common_words.tsv` is a prior worth as many records as the index has, up to this many.
MAX_ASSUMED_RECORDS = 100
# A record whose name conflicts with the row's is dropped below this confidence.
LOWEST_CONFIDENCE = 0.01

# Work

# The rows of a batch share their requests. Two batches run at once, so that Python works on one
# while the cluster works on the other.
ROWS_AT_ONCE = 200
BATCHES_AT_ONCE = 2
# How many rows are sampled for column names, if the input cannot all be read ahead.
SAMPLE_ROWS = 1000
# The size of the cache of words' indexed spellings, at about 1 kB each.
CACHED_WORDS = 100_000
