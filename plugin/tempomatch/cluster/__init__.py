"""Long streams on Dask. docs/dask.md tells how the steps fit together.

A `survey` of the source gives a sample of its times, from which `plan` cuts slabs. The `workers`
run `tasks` that read, pose and solve one slab or one seam each, as the `model` says. `solving` has
`joining` put their pairings together, and `totals` their bounds.
"""
