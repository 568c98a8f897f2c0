"""NCHRP Report 174, the highway noise design guide (1976). Feet, mph, vehicles an hour and dBA.

This folder holds the complete method. The other procedures are short/, size/, ambient/ and impact/;
a new one is a subfolder, and a line in ``command._PROCEDURES``.

    layout, cards, deck    the cards' columns, their chaining, and the reader
    model, checks          a block's roadways, barriers and receivers, and the rules that they keep
    geometry               points and lines
    sources                the vehicles and the diffraction curve, which short/ shares
    pieces, stretches      solid barriers cut into pieces, and which one acts on each stretch of road
    screens                rows of houses, and woods
    levels                 each sub-element's Leq, and a receiver's L10
    design                 the noisy sub-elements, and the reductions that they need
    critical               the receiver that governs each stretch of road
    results                a block's receivers, their levels and mitigation, and a plan's bounds
    text, records          the listing; CSV and JSON
    columns                the aligned text of every procedure's listing
    picture                a block's plan
    contour_map, export    its L10 on a grid, drawn as contours; the same for a GIS
    command                ``hicnom nchrp174``, which picks a procedure
    complete_command       ``hicnom nchrp174 DECK``
"""
