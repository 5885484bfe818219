"""The Transaction protocol. It is defined in the lowest package, as the loader needs it too."""

from tempomatch_cypher.transaction import Graph, Record, Transaction, Within

__all__ = ["Graph", "Record", "Transaction", "Within"]
