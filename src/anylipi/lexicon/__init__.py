"""The lexicon: an index's words, held in the process, and found by how they sound.

trie      the arrays of a trie
walk      walks a trie with a transducer's lattices
segment   some words with their document frequencies and their trie
words     the `TrieLexicon`, which is a few segments
files     keeps a large segment on disk, where processes share it
loading   keeps a lexicon up to date with its vocabulary
"""
