"""Streams made to order: moving points, and the hardness constructions. No I/O."""
