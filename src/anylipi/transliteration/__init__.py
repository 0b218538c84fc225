"""Holds the spelling model, and uses it to transliterate text and to score pairs of words.

The subpackages train a model and mine pairs to train it on. These terms are used throughout:

- A spelling is a word in Latin letters. The romanizer produces spellings from sounds.
- A reading is a word's sounds. The back-transliterator produces readings from a spelling.
- A word is readable if it is in an Indic script or in Latin, so that the model can take it.
- A confidence is the log-odds that two words are one, given which words are real: see `verifier`.
"""

from anylipi.transliteration.model import Model, readable
from anylipi.transliteration.model_file import load_model
from anylipi.transliteration.texts import alternatives, transliterate

__all__ = ["Model", "alternatives", "load_model", "readable", "transliterate"]
