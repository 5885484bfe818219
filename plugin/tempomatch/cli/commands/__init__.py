"""One module for each command or group of commands, each with a `register(app)`.

A module is named as its command is. All are imported to print the help, so each imports
pandas, Numba and the driver inside its functions.
"""

MATCH_PANEL = "Matching"
NEO4J_PANEL = "Neo4j"
EXPLORE_PANEL = "Exploring"
