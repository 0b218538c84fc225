"""People's names: their parts, and the evidence that two of them are one. It knows no cluster."""
