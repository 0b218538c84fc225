"""The numbers of the name matcher. MatchWeight is in log-odds, and a cost is taken from it."""

# Two words

# The pair classifier's log-odds at which two words of names are as likely one as not, and how fast
# that changes. It finds many look-alikes fair, such as Ramesh and Rajesh, so the slope is steep.
EVEN_LOG_ODDS = -2.0
SLOPE = 1.1
# Below these log-odds a pair also loses for other consonants, and for a last a or i that only one
# of them has, as मनीषा. Beside मनीष, the a of Manisha says less. Higher costs miss more spellings.
BEYOND_DOUBT = 2.5
OTHER_CONSONANTS_COST = 5.5
FEMININE_COST = 8.0
LAST_A_COST = 4.0
# And it gains for having the same fine key. Below the last, nothing is looked into.
SAME_KEY_GAIN = 3.0
HOPELESS = -9.0
# The log-odds of a word against itself, and of two forms in one row of `short_forms.tsv`.
SAME_LOG_ODDS = 8.0
SHORT_FORM_LOG_ODDS = 3.0
# What a pair loses where one side is several words, or has had an ending of respect taken off.
JOINED_COST = 0.5
RESPECT_COST = 1.0
MOST_JOINED = 3
# Where one side is joined, the shorter has this share of the longer's letters.
LEAST_JOINED_LENGTH = 0.7
# Words are compared if their coarse keys are an edit apart for every so many letters. That bounds
# the model's work, and joined words, which are many, must be nearer.
LETTERS_TO_AN_EDIT = 2
LETTERS_TO_AN_EDIT_JOINED = 5
# Pairs whose log-odds are remembered, at about 200 bytes each.
CACHED_PAIRS = 300_000

# Two names

# Words past these are not compared, since the work grows with their square.
MOST_WORDS = 20
# The log-probability that a title needs to be paired, or a word that may be initials instead.
LEAST_FOR_SHORT_WORDS = -1.0
# How much less sure a pair may be for each more word that it takes in, and still be chosen first.
PRECEDENCE_PER_WORD = 2.0
# What a word that agrees gains with its log-odds, up to the second, so that of two records the
# closer spelling wins.
CLOSENESS = 0.35
CLOSEST = 4.5
# What an initial says that fits the other name, by a usual reading and by a rare one.
INITIAL_GAIN = 2.6
RARE_INITIAL_GAIN = 0.5
TITLE_GAIN = 0.5
# What it says that neither name has a word left over.
COMPLETE_GAIN = 0.8
# What a word costs that the other name lacks. More evidence makes up for these.
MISSING_TITLE_COST = 0.1
MISSING_FILLER_COST = 1.0
MISSING_INITIAL_COST = 1.2
MISSING_MIDDLE_COST = 1.8
MISSING_END_COST = 2.8
OTHER_ORDER_COST = 1.2
# These stand whatever else agrees, since relatives share rare words: each name has a word that the
# other lacks; one of those is a filler or at the other end; a first name is missing; just one
# word agrees while others are missing; and initials are in another order.
CONTRADICTION_COST = 8.0
WEAK_CONTRADICTION_COST = 5.5
MISSING_FIRST_COST = 1.5
ONE_WORD_COST = 2.5
CROSSED_INITIALS_COST = 3.5
# How much lower the ceiling is where only initials bear out a surname, since siblings share those.
ONLY_INITIALS_COST = 2.9

# The probability

# No agreement is surer than these log-odds, since namesakes exist.
CEILING = 5.0
# `compare` has no list. It takes one pair in so many to be one person, and a word that is not in
# `common_words.tsv` to be in this share of names.
PAIRS_TO_A_MATCH = 20
UNLISTED_SHARE = 0.001
