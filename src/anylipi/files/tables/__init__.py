"""Tables: delimited text, Parquet, headers and the names of columns."""
