"""The HTML report."""

from anylipi.relevance.report.page import write_report

__all__ = ["write_report"]
