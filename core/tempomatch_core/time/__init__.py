"""Between the user's times and slots: kinds, units, zones, windows and the grid."""
