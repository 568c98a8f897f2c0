"""Ground vibration: its equations and limits, and the verdict at each receiver."""
