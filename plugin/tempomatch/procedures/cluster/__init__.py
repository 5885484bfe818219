"""A match whose reading and solving are done by the workers of a Dask cluster."""

from tempomatch.procedures.cluster.matching import solve_on_cluster

__all__ = ["solve_on_cluster"]
