"""The task as arrays: sources, areas and walls, and which receivers are too close to them."""
