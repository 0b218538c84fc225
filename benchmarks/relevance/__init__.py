"""The relevance guard, its stored figures, and the manual's tables that are made from them."""
