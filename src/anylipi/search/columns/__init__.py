"""The documents' own fields by their plain names: to filter by, to sort by and to count."""
