"""The papers' other algorithms, one a file, and what only they use."""
