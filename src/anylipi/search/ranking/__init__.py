"""Stage 3: `weigh` grades and weights a plan's candidates, and `build` writes the query DSL."""
