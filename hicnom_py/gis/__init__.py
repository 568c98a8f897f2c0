"""Coordinate systems, and the formats in which drawings are read and written."""
