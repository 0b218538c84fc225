"""The numbers of record linkage. Those of the name matcher are in `names/parameters.py`."""

# Candidates

# Records that are fetched for a row beyond those asked for, and the share of the best one's score
# that they need to be compared. Most of a row's time goes there.
SPARE_CANDIDATES = 5
CONTENDER_SHARE = 0.75
MOST_MATCHES = 100
# A word fetches records by its likeliest spellings in the index: so many, with these log-odds.
MOST_TERMS = 6
LOWEST_LOG_ODDS = -5.5
# The log-odds of one typo in a long word. In a short one it makes another name, as Rajesh.
TYPO_LOG_ODDS = 2.0
# Words of the later columns that are searched for, the rarest first. It bounds the clauses.
MOST_WORDS = 20
# In fetching, BM25 gives a word about half its IDF. These are the shares of a word that is written
# apart and of a match of keys, and what a doubtful spelling loses as its log-odds fall by one.
SPLIT_SHARE = 0.5
KEY_SHARE = 0.33
FALLOFF = 0.1
# What an initial counts for there, and how many do.
INITIAL_BOOST = 1.0
MOST_INITIALS = 4

# Confidence

# A word that no other record has counts as in this many. Lower trusts one rare word more.
UNSEEN_COUNT = 0.15
# `common_words.tsv` counts for as many records as the index has, and at most so many.
MOST_ASSUMED_RECORDS = 100
# The most doubt that a column after the first can raise, since people move and marry. With the
# matcher's ceiling, it keeps a record that such a column contradicts just below even odds.
MOST_DOUBT = 5.3
# A record whose name contradicts the row's is no match below this confidence.
LOWEST_CONFIDENCE = 0.01

# Work

# Rows that share their requests. Two batches are under way, so that Python works while the cluster
# does.
ROWS_AT_ONCE = 200
BATCHES_AT_ONCE = 2
# The rows that are looked through for the columns, where not all can be.
SAMPLE_ROWS = 1000
# Words whose spellings in the index are remembered, at about 1 kB each.
CACHED_WORDS = 100_000
