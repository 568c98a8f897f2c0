"""Private: grids, contours and pictures. The public entry is ``hicnom_py.write_map``."""
