"""The solvers: one algorithm a file, listed in `table`. Nothing here reads or writes."""
