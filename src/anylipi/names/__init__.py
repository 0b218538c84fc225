"""Parses people's names, and scores how well two names agree. It needs no cluster."""
