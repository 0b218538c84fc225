"""The fixed numbers of suggestions."""

# suggester

DEFAULT_SUGGESTIONS = 8
MAX_SUGGESTIONS = 25
# Romanizations of a mistyped word.
SPELLINGS = 3
# The other words of a query that a correction should share a document with.
OTHER_WORDS = 3
# A longer query is a pasted text, and one with more mistakes is about something else.
MOST_WORDS = 12
MOST_MISTAKES = 3
CORRECTIONS_TRIED = 6

# completions

# A word is offered for how well it fits, for a power of its documents, and for the square of the
# letters that taking it saves, within these bounds. One that is nearly typed has its hits already.
COUNT_POWER = 0.4
LEAST_SAVED = 0.5
MOST_SAVED = 3.5
# A word that is over twice as long as what is typed keeps this share for each letter more, since
# later keys will offer it, when it has fewer rivals. None of this many letters is long.
LONG_WORD_SHARE = 0.4
ALWAYS_SHORT = 7
# A word needs this share of the best fit, or a short list would be filled with far-fetched words.
FIT_WINDOW = 0.016
# What being in a list of its language's words counts for.
IN_USE_FACTOR = 2
# One word in many scripts finds the same documents, so each repeat makes way for other words.
REPEAT_SHARE = 0.5
# The documents that one counts for if it has the word right after the earlier one.
ADJACENT_FACTOR = 64
# The words that are counted at first. The others are counted only if too few have documents.
COUNTED_FIRST = 64
# Prefixes that a cluster expands, and the words of each. Together they count as clauses.
MOST_EXPANDED = 4
EXPANSIONS = 100
# The clauses that the earlier words may take, beside those of the prefix.
MOST_CONTEXT_CLAUSES = 400
# Of each text. More would complete from the ends of long documents, and be felt at each key.
WORDS_READ = 2000

# corrections

CANDIDATES = 100
# Of each candidate. Typos are counted from the nearest of them.
CANDIDATE_SPELLINGS = 12
# Letters that a word needs before it may hold one typo, and two. Any short word is near another.
SHORTEST_WITH_ONE_TYPO = 4
SHORTEST_WITH_TWO_TYPOS = 7
# In typos: what each e-fold less likely a spelling costs, and how much of that is borne on top of
# the typos. Each e-fold of documents is worth little, or every rare word would become a common one.
UNUSUAL_SPELLING_COST = 0.2
LEEWAY = 0.6
COMMONNESS_GAIN = 0.04
# In typos: the cost of a word that was left unfinished, and of each letter that it lacks.
UNFINISHED_COST = 0.6
MISSING_LETTER_COST = 0.1
# In typos: the cost of comparing an Indic word by its Latin spelling, and not by its own letters.
ROMANIZED_COST = 0.4

# live_words

# Documents that are read for completions. More would rank them a little better.
DOCUMENTS = 24
# And where the vocabulary cannot be asked, so that documents are all that there is to rank by.
DOCUMENTS_WITHOUT_VOCABULARY = 64
# In one search. Each takes up to 14 clauses, and a cluster allows 1,024.
MOST_FIELDS = 32
# Words that are checked before giving up.
MOST_CHECKED = 100
# Characters of a text in which a word's written form is looked for.
LOOKED_THROUGH = 20_000
