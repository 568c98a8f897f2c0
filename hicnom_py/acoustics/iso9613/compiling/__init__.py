"""Running the same loops as plain Python, or compiled by numba."""
