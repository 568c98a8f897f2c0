"""Source subdivision, and the sum over all sources at many receiver points."""
