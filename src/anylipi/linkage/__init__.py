"""Links records: matches each row of a list against the records of an index, column by column."""
