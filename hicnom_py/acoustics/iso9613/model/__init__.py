"""The task and its layers as the tables that the loops read, and what looks wrong in them."""
