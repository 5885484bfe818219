"""From cells to values: ids, numbers, times and durations."""
