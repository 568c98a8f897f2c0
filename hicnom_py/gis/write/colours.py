"""The colours that pictures and exported layers share."""

SOURCE_COLOUR, BARRIER_COLOUR, LIMIT_COLOUR = "#08306b", "#000000", "#0050ff"


def level_colour(place: float) -> str:
    """Return the colour at a place from 0 to 1 on the scale of levels. This imports matplotlib.

    The scale darkens steadily with level, so it reads in grey and with any colour blindness.
    """
    from matplotlib import colormaps, colors

    return colors.to_hex(colormaps["magma_r"](0.72 * place))
