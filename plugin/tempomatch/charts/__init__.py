"""Charts as Vega-Lite, for files, notebooks and the dashboard.

`chart`, `dates` and `scene` need no extra. The rest is reached through `draw`.
"""
