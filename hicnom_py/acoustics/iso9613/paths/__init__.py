"""The geometry of one ray: the ground under it, the path over the top, and the lateral paths."""
