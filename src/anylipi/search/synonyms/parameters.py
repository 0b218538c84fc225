"""The fixed numbers of synonyms. Those of the stored table are in `table`."""

# The first-pass score at which a query word is compared with a word of a rule. It keeps 99% of
# the spellings that would pass.
FIRST_PASS_SYNONYM = -8.0
# The log-odds at which a word of a query or a document is taken for a rule's word; the same for the
# words of a phrase on average; and the least for each of those. Lower serves more spellings, and
# sets off rules that were meant for other words.
SYNONYM_ALONE_LOG_ODDS = 0.5
SYNONYM_PHRASE_LOG_ODDS = 0.0
SYNONYM_WORD_LOG_ODDS = -2.5
# What two words of one Indic script lose there, since such a script tells काम from कम.
SYNONYM_SAME_SCRIPT_COST = 1.2
# A synonym's own log-odds are kept between these: credible, and below a sure spelling of the query.
SYNONYM_LOG_ODDS = (2.0, 3.0)
# The words of a query's targets that are looked up in every script, each at the cost of a query
# word, and the spellings of one phrase in each script.
MOST_SYNONYM_WORDS = 32
MOST_SYNONYM_ROWS = 8
# Rows of query words that are remembered with the rules that they set off.
CACHED_ROWS = 4_000
