"""Spreadsheet files: Excel's and OpenDocument's."""
