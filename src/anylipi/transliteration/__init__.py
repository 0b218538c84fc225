"""Learned models: train them, spell and score words with them, and mine pairs for them."""

from anylipi.transliteration.model import Model, readable
from anylipi.transliteration.model_file import load_model
from anylipi.transliteration.texts import alternatives, transliterate

__all__ = ["Model", "alternatives", "load_model", "readable", "transliterate"]
