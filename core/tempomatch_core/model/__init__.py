"""The problem and its data, as NumPy arrays. Nothing here reads or writes."""
