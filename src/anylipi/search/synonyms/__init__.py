"""Synonyms: known pairs with phrases and one-way rules, too many to be read with every search.

table       rules to pages, a hash table that the vocabulary keeps
finder      a query's words to the rules that they set off, in any script
targets     those rules' phrases to candidates
"""
