"""Long streams on Dask. docs/dask.md tells how the steps fit together.

A `survey` of the source gives a sample of its times, from which `plan` cuts slabs. The `workers`
run `tasks` that read and solve one slab or one seam each, and `solving` has `joining` put their
pairings together.
"""
