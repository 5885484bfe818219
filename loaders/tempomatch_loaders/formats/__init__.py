"""Containers and file formats: from bytes to a table of raw cells."""
