"""NOISE 1: peak-hour L10 over a road network.

D. Sullivan and J. K. Haviland, User's Manual for the NOISE 1 Area Computer Program for Transportation
Noise Prediction, Virginia Highway and Transportation Research Council report 75-R32 (1975).
Feet, mph, vehicles an hour and dBA.

    layout, cards, deck    the cards' columns, their groups, and the reader
    model                  the roads, boundaries and sectors
    outline, mesh          a sector's vertices, and its grid and edge points
    levels                 the L10 at any point
    results                each sector's points and levels
    text, records          the listing; CSV and JSON
    surface                the fine grid that contours are drawn from
    picture, lettering     the contour sheet, and the words on it
    export                 the contours, for a GIS
    raster                 the grid of levels, for a GIS
    command                ``hicnom noise1``
"""
