"""Reads and writes what anylipi stores on a cluster: indices, vocabularies, models and tuning."""
