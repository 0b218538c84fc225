"""The layouts in which people and other tools keep ratings."""
