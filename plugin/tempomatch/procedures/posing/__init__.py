"""From what a user holds to a problem: the tables, their times, the slots and the rules."""
