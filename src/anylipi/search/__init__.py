"""A search, stage by stage. Only `anylipi.index` calls `searcher`, which runs them.

parse       text to words, phrases and exclusions
expand      each word to its variants and their keys
lookup      keys to the vocabulary's words
score       those words to candidates, each with its log-odds
counter     candidates to their document frequencies
synonyms    words to what the index's rules bring, and `unfinished` a prefix to its completions
weigh       candidates to weighted terms
build       terms to query DSL
highlight   terms to marks in a hit's text

`planner` runs the first six, which use no weight, into a `Plan`. `pages` adds the sort and the
facets of `columns`. `weights` holds what an index may tune, and `parameters` every other number.
Suggestions are apart, in `suggest`.
"""
