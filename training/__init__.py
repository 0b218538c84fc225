"""How the shipped model is made from a folder of public data. It is not part of the package."""
