"""Synonyms in Solr's format, which apply in every script.

Unlike known pairs, they can have phrases and one-way rules, and are too many to read with every
search.

    table     stores the rules in the vocabulary, as the pages of a hash table
    finder    finds the rules that a query's words trigger, however they are spelt
    targets   turns those rules' target phrases into candidates
"""
