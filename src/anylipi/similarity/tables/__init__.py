"""The tables of the similarity measures, which are tab-separated files beside this one."""

from pathlib import Path

FOLDER = Path(__file__).parent
