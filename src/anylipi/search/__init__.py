"""Turns a query's text into query DSL, runs it, and highlights the hits.

`anylipi.index` calls `searcher.Searcher`, which runs these stages. The example is `madurai`.

    parse       splits the text into words, phrases and exclusions
    expand      lists each word's variants and their keys    fine `madurai`, coarse `mtr`
    lookup      fetches vocabulary words with nearby keys    मदुरै, மதுரையில், मथुरा
    candidates  scores each as log-odds of being the word    4.9, 2.7, -4.6
    counter     counts each candidate's documents            1, 2, 1
    weigh       drops weak candidates and weights the rest   0.9, 0.79, dropped
    build       writes the terms as query DSL
    highlight   marks the terms in each hit's text

`planner` runs the first five, adds synonyms and prefix completions, and returns a `plan.Plan`. That
is the slow part, and it uses no weights, so tuning can plan once and try many weights. `weigh`
turns a plan into a `terms.WeightedQuery`, which both `build` and `highlight` read.

Terms used throughout:

- repaired word: a token after normalization by `anylipi.analyzer.repair`.
- key: a phonetic code. A fine key keeps the vowels; a coarse key has only consonant classes.
- vocabulary: a companion index with one entry, and its keys, for each distinct word of an index.
- unlisted document: one that was indexed without adding its words to the vocabulary.
- visible: in a document that passes the search's filters.

`weights` holds the numbers that an index may tune, and `parameters` the constants. `expander` and
`prepared` cache words and whole queries. `columns` has filters, sorting and facets, and `suggest`
has autocomplete and did-you-mean. docs/matching.md works through the example in full.
"""
