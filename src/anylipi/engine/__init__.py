"""The local engine: downloads, starts and stops an OpenSearch node on this machine."""

from anylipi.engine.local import LocalEngine

__all__ = ["LocalEngine"]
