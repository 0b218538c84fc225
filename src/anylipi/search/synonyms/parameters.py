"""The constants of synonym matching. Those of the stored format are in `table`."""

# The first-pass score that a query word and a rule's word need to reach the classifier. It keeps
# 99% of the spellings that the classifier would accept.
FIRST_PASS_SYNONYM = -8.0
# The confidence needed to match a rule: by a single word, by a phrase's words on average, and by
# each word of a phrase. Lower accepts more spellings, and triggers more rules wrongly.
SYNONYM_ALONE_LOG_ODDS = 0.5
SYNONYM_PHRASE_LOG_ODDS = 0.0
SYNONYM_WORD_LOG_ODDS = -2.5
# A synonym candidate's log-odds are clamped to this range, so that it is credible but ranks below a
# confident match of the query word itself.
SYNONYM_LOG_ODDS = (2.0, 3.0)
# The most target words per query that are expanded to other scripts. Each costs as much as a query
# word.
MOST_SYNONYM_WORDS = 32
# The most spellings of one target phrase in each script.
MOST_SYNONYM_ROWS = 8
# The most ways to fill the slots of one target, such as a number and its unit.
MOST_TARGET_ROWS = 48
# How many sequences of query words are cached with the rules that they trigger.
CACHED_ROWS = 4_000
# How many pairs of words are cached with their log-odds.
CACHED_PAIRS = 50_000
# Back-transliterations of a Latin query word into each of Urdu, Tamil, Bengali and Malayalam.
WRITTEN_FORMS = 3
