"""Autocomplete and did-you-mean. Both offer only words that occur in a visible document.

suggester     the entry point for autocomplete
did_you_mean  the entry point for correction
completions   ranks the completions of a half-typed word
corrections   ranks the corrections of a misspelt word
live_words    the requests that check words against the documents
"""
