"""Charts as Vega-Lite, for files, notebooks and the dashboard.

`options`, `scene` and `summary` need no extra. The rest is reached through `draw`.
"""
