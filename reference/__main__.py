"""Prints the reference page: `python -m reference > docs/reference.md`."""

import sys

from reference import commands, library, routes, values

_START = """# Reference

This page is anylipi's public interface. What it lists keeps working in every later release, and
all else is internal. `make generated` writes it from the code, so edit the docstrings and not
this file.

[Commands](#commands) · [Python](#python) · [HTTP routes](#http-routes) · [Weights](#weights) ·
[Language codes](#language-codes)"""


def page() -> str:
    """Return the whole page."""
    parts = (text for each in (commands, library, routes, values) for text in each.sections())
    return "\n\n".join([_START, *parts]) + "\n"


if __name__ == "__main__":
    sys.stdout.buffer.write(page().encode())
