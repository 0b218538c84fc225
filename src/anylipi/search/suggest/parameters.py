"""The fixed numbers of suggestions."""

# suggester

DEFAULT_SUGGESTIONS = 8
MAX_SUGGESTIONS = 25
# Romanizations of each typed word.
SPELLINGS = 3
# The other words of a query that an offered word should share a document with.
OTHER_WORDS = 3
# A longer query is a pasted text, and one with more mistakes is about something else.
MOST_WORDS = 12
MOST_MISTAKES = 3
CORRECTIONS_TRIED = 6

# completions

# Words read from the vocabulary: those that start with the very letters, with their key, and with
# a guessed key. More would find a few more frequent words, and take longer.
LITERAL_ENTRIES = 64
KEYED_ENTRIES = 128
GUESSED_ENTRIES = 48
# What a word's documents count for, by how it fits: spelt as typed but in another Indic script,
# alike only in its key (`sh` and स), and alike only by a guess at what is typed next.
OTHER_SCRIPT_FIT = 0.3
SAME_KEY_FIT = 0.05
GUESSED_FIT = 0.01
# What a word counts for if it has a short vowel where a long one was typed, as in `veen`.
SHORTENED_FIT = 0.03
# One word in many scripts finds the same documents, so each repeat makes way for other words.
REPEAT_SHARE = 0.7
# What standing right after the earlier word counts for, beside standing anywhere in its document.
ADJACENT_FACTOR = 8
# The model's keys for a shorter word say more of how words end than of how they start.
SHORTEST_GUESSED = 3
MOST_GUESSES = 6
# Prefixes that a cluster expands, and the words of each. Together they count as clauses.
MOST_EXPANDED = 4
EXPANSIONS = 150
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
# In one search. Each takes about 15 clauses, and a cluster allows 1,024.
MOST_FIELDS = 50
# Words that are checked before giving up.
MOST_CHECKED = 100
# Characters of a text in which a word's written form is looked for.
LOOKED_THROUGH = 20_000
