"""A field of levels as a grid, as contours or as a picture."""
