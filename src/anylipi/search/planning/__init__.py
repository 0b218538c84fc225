"""Stage 2: finds the words of the index that each query word may be. It uses no weights.

variants    lists the forms of a query word                  `laxmi`, `lakshmi`
lattices    turns each form into a lattice for each script
candidates  walks the lexicon, and reranks what it finds     लक्ष्मी at log-odds 5.1
typos       adds typos and dropped vowels
expander    runs those, and caches each word's result
prefixes    completes an unfinished word
counter     gives document frequencies
planner     does all that for whole queries, and returns a `plan.Plan`
"""
