"""Holds the name matcher's tuned values. Gains and costs are in log-odds; a cost is subtracted."""

# Comparing two words

# A logistic curve turns the pair classifier's log-odds into the probability that two words of names
# are the same. These are its midpoint and slope. The classifier gives middling scores to many
# look-alikes, such as Ramesh and Rajesh, so the slope is steep.
EVEN_LOG_ODDS = -2.0
SLOPE = 1.1
# Below these log-odds, rules adjust the classifier's score. A pair loses for different consonants,
# and for a final a or i that only one word has, as in मनीषा and मनीष. The final a of a Latin word
# costs less, since Manisha may spell मनीष. Higher costs miss more true spellings.
SURE_LOG_ODDS = 2.5
OTHER_CONSONANTS_COST = 5.5
FEMININE_COST = 8.0
LAST_A_COST = 4.0
# A pair gains for having the same fine key.
SAME_KEY_GAIN = 3.0
# A long word may differ by one edit for this many letters, and still have these log-odds.
LETTERS_PER_SLIP, SLIP_LOG_ODDS = 9, -1.5
# Pairs below these log-odds are not worth adjusting.
HOPELESS_LOG_ODDS = -9.0
# The log-odds of a word against itself, and of two forms in one row of `short_forms.tsv`.
SAME_LOG_ODDS = 8.0
SHORT_FORM_LOG_ODDS = 3.0
# What a pair loses if one side is several words joined, or has had an honorific suffix removed.
JOINED_COST = 0.5
HONORIFIC_COST = 1.0
# The same for a place's other name or ending, and for an alternate reading.
RESPELT_COST = 1.0
# The most neighbouring words that are joined into one.
MAX_JOINED = 3
# If one side is joined or stripped, the shorter must have this share of the longer's letters.
MIN_JOINED_LENGTH_RATIO = 0.7
# Two words are scored only if their coarse keys differ by at most one edit per this many letters.
# That bounds the model's work. Joined words are numerous, so they must be closer.
LETTERS_PER_EDIT = 2
LETTERS_PER_EDIT_JOINED = 5
# The size of the cache of pairs' log-odds, at about 200 bytes each.
CACHED_PAIRS, CACHED_KEYS = 300_000, 50_000

# Comparing two names

# Later words of a name are ignored, since the work grows with the square of their number.
MAX_WORDS = 20
# A title, or a word that may be initials, is paired as a word only above this log-probability.
MIN_SHORT_WORD_LOG_PROBABILITY = -1.0
# The log-probability that a pair gains for each word it covers, when choosing which to pair first.
PRECEDENCE_PER_WORD = 2.0
# The weight that a matched word gains per unit of its log-odds, and the log-odds at which that
# stops. It makes the record with the closer spelling win.
CLOSENESS = 0.35
MAX_CLOSENESS_LOG_ODDS = 4.5
# The gain for an initial that fits by a usual reading, for one that fits by a rare reading, and for
# a title that both names have.
INITIAL_GAIN = 2.6
RARE_INITIAL_GAIN = 0.5
TITLE_GAIN = 0.5
# The gain for a qualifier or a number that both have. It is more than an initial's, since ஆ after a
# village's name is B, though it sounds like A.
QUALIFIER_GAIN = 6.0
# The gain if neither name has a word left over.
COMPLETE_GAIN = 0.8
# The costs of a word that the other name lacks, and of another order. Enough agreement elsewhere
# outweighs these.
MISSING_TITLE_COST = 0.1
MISSING_FILLER_COST = 1.0
MISSING_INITIAL_COST = 1.2
MISSING_MIDDLE_COST = 1.8
MISSING_END_COST = 2.8
OTHER_ORDER_COST = 1.2
# Penalties, which no agreement outweighs, since relatives share rare words.
# Each name has a word that the other lacks, in the same part of the name.
CONTRADICTION_COST = 8.0
# The same, but one of the words is a filler or is elsewhere in the name. Also an unpaired number
# or qualifier.
WEAK_CONTRADICTION_COST = 5.5
# One name lacks the first name.
MISSING_FIRST_COST = 1.5
# Only one word agrees, and others are missing.
ONE_WORD_COST = 2.5
# The initials are in another order.
CROSSED_INITIALS_COST = 3.5
# How much the ceiling drops if only one word and initials agree, since siblings share those.
ONLY_INITIALS_COST = 2.9

# The largest penalty from a column after the first, since people move and marry. It is just above
# the CEILING, so a record that such a column contradicts stays below a confidence of 0.5.
MAX_COLUMN_PENALTY = 5.3

# The probability

# The cap on the log-odds of any match, since different people can have the same name.
CEILING = 5.0
# `compare` has no index to count in. It assumes that one pair in this many is a match, and that a
# word which is not in `common_words.tsv` occurs in this share of names.
PAIRS_PER_MATCH = 20
UNLISTED_SHARE = 0.001
