"""The integrals over the rays from each source: Leq and Lmax."""
