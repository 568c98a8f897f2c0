"""How heavy a wall must be, so that the sound through it does not undo what it screens."""

# NCHRP Report 174 (1976), chapter 7, Table 6: attenuation at 180 degrees [dB], and least weight [lb/ft²].
_TABLE = ((5, 3.0), (10, 3.5), (12, 3.5), (14, 3.5), (16, 4.0), (18, 4.5), (20, 5.0), (22, 6.5), (24, 8.0))
KG_M2_PER_LB_FT2 = 0.45359237 / 0.3048**2


def least_surface_weight(attenuation_db: float) -> float | None:
    """Return the least weight of the wall's skin, without its framing [lb/ft²]; None above the table.

    The attenuation is that of the same wall were it endless. Between rows, the next one up is taken.
    """
    return next((weight for most_db, weight in _TABLE if attenuation_db <= most_db), None)
