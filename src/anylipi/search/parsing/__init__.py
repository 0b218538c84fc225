"""Stage 1: splits a query into words, phrases and exclusions, and gives each word a role."""
