"""Which rays cross which walls, and where."""
