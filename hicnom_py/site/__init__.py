"""The ground, the terrain and the buildings, read by the same code for hinput and hicnom."""
