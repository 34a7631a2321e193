"""The evidence of a replication, and the table that ends it. Verdicts are derived, never typed."""

from .studies import stored_study
from .table import VerdictTable

__all__ = ["VerdictTable", "stored_study"]
