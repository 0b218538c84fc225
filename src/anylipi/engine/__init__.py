"""The local engine: downloads, starts and stops an OpenSearch node on this machine."""
