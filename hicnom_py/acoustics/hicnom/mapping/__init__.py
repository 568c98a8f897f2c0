"""What lets a map interpolate between its nodes, within a known error."""
