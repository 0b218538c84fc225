"""Logs of searches and clicks, and what they say: ratings, failed queries and synonyms."""
