"""The constants of autocomplete and did-you-mean, grouped by module."""

from anylipi.lexicon.walk import Edits

# ---- suggester

DEFAULT_SUGGESTIONS = 8
MAX_SUGGESTIONS = 25
# Romanizations of a mistyped word.
SPELLINGS = 3
# How many of the query's other words a correction should share a document with.
OTHER_WORDS = 3
# Did-you-mean gives up on a query with more unmatched words. It is about what the index lacks.
MOST_MISTAKES = 3
# How many of a word's nearest corrections are checked for such a shared document.
CORRECTIONS_TRIED = 6

# ---- completions

# A completion's score is its fit, times its document frequency to `COUNT_POWER`, times the square
# of the letters that it saves, clamped to these bounds. A word that is nearly typed is a poor
# suggestion, since prefix search already shows its hits.
COUNT_POWER = 0.4
LEAST_SAVED = 0.5
MOST_SAVED = 3.5
# A word over twice as long as the prefix is multiplied by this for each further letter. It can be
# offered after more keystrokes, when it has fewer rivals. Words of up to `ALWAYS_SHORT` letters are
# exempt.
LONG_WORD_SHARE = 0.4
ALWAYS_SHORT = 7
# A word needs this share of the best fit, or far-fetched words would fill a short list.
FIT_WINDOW = 0.016
# The multiplier for a word that is in its language's word list.
IN_USE_FACTOR = 2
# The multiplier for each earlier suggestion with the same key. One word in several scripts finds
# the same documents, so repeats make way for other words.
REPEAT_SHARE = 0.5
# A document counts this many times if it has the completion right after the previous query word.
ADJACENT_FACTOR = 64
# Where expensive queries are forbidden, the words that a prefix is expanded to.
EXPANSIONS = 100
# Documents with a completion that fits this well are sampled first.
GOOD_FIT = 0.1
# The clause budget for the query's earlier words, which leaves room for the prefix's clauses.
MOST_CONTEXT_CLAUSES = 400
# How many words of each sampled text are read. More would complete from the ends of long documents,
# and slow every keystroke.
WORDS_READ = 2000
# The documents that are looked through for a word, if an attached field gives others its stem.
WITH_ONE_STEM = 10

# ---- corrections

# The edits and the floor of the walk for a misspelt word, and how many of its words are compared.
WALK = Edits(0.03, 0.03), -11.0
CANDIDATES = 80
# Romanizations of each candidate. Edits are counted from the nearest one.
CANDIDATE_SPELLINGS = 12
# The letters that a word needs to be allowed one edit, and two. Any short word is near another.
SHORTEST_WITH_ONE_TYPO = 4
SHORTEST_WITH_TWO_TYPOS = 7
# In Latin, two also need a plausibility below this. A likelier word is more often a rare one.
ODD = -3.0
# The rest of these are in edits. This is the cost per unit of log-probability by which a
# romanization is less likely than the best.
UNUSUAL_SPELLING_COST = 0.2
# How far such fractional costs may take a candidate past the allowed edits.
LEEWAY = 0.6
# The gain per unit of log document frequency. More would correct rare words to common ones.
COMMONNESS_GAIN = 0.04
# The cost of a word that was left unfinished, and of each letter that it lacks.
UNFINISHED_COST = 0.6
MISSING_LETTER_COST = 0.1
# The readings of a Latin word that are looked up, and the probability that each needs.
READINGS, LIKELY_READING = 6, 0.03
# A usual spelling of a real word has this log-ratio to its likeliest one, and a good one has more.
USUAL_SPELLING, GOOD_SPELLING = -4.0, -2.0
# How much less usual an English word may be, and still be the better spelling of a loanword.
ENGLISH_LEEWAY = 3.5
# The cost of comparing an Indic word by its romanization instead of its own letters.
ROMANIZED_COST = 0.4

# ---- live_words

# A document counts as often as its field's weight to this power, so 8 times in a title.
FIELD_POWER = 3
# Documents sampled for completions. More would rank them a little better, and take longer.
DOCUMENTS = 24
# Fields in one search. Each takes 4 clauses, and a cluster allows 1,024.
MOST_FIELDS = 32
# How many words are checked against the documents before giving up.
MOST_CHECKED = 100
# How many characters of a text are searched for a word's written form, and how many of those are
# tokenized. A word that is not found there is offered in its repaired form.
CHARACTERS_READ, LOOKED_THROUGH = 500_000, 20_000
