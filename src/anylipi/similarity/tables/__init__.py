"""Locates the tables of the similarity measures, which are the tab-separated files here."""

from pathlib import Path

FOLDER = Path(__file__).parent
