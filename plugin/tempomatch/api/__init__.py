"""The Python front end. `tempomatch/__init__.py` says which names are public."""
