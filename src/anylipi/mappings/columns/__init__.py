"""Typed columns: parsing cells such as `₹ 2,000`, inferring a column's type, and mapping it."""
