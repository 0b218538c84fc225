"""Serves the search page and the HTTP API as a FastAPI app."""

from anylipi.web.app import create_app

__all__ = ["create_app"]
