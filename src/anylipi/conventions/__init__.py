"""Finds words that are equal by convention: 5 kg and पांच किलो, or Mysore and Mysuru.

The tables are in `tables/`. Search and `match` both read a text's words through them.
"""

from anylipi.conventions.entries import SWITCHES, Column, Convention, Mention, entries_in, mentions
from anylipi.conventions.numerals import Numeral, numerals

__all__ = [
    "SWITCHES",
    "Column",
    "Convention",
    "Mention",
    "Numeral",
    "entries_in",
    "mentions",
    "numerals",
]
