"""Private: the sound propagation kernel. Arrays in, arrays out, all in feet; no I/O."""
