"""Between the user's times and slots: units, zones, windows and the grid."""
