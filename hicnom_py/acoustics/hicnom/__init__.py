"""The engine of the 1981 and corrected methods. "The report" is EPA 550/9-81-314-B (1981).

Lengths are feet, in plan unless called 3-D, from an origin near the site. ``exponent`` is the report's n:
the excess attenuation in dB per doubling of distance, over 6.

The equations:         spreading, diffraction, spectra, rules
What they leave out:   end_diffraction, slant
The front doors:       engine, wall_model

layout/    the task as arrays: sources, areas and walls, and which receivers are too close to them
paths/     which rays cross which walls, and where
sums/      the integrals over those rays: Leq and Lmax
mapping/   what lets a map interpolate between its nodes

| Word               | Meaning                                                              |
| attenuation factor | the fraction of an intensity that passes: 10^(-loss / 10)            |
| wall               | one straight section of a barrier                                    |
| fan                | all the rays from one receiver to one source segment                 |
| stretch            | a piece of a fan that has the same walls in the way all along        |
| layer              | one of the walls in the way of a stretch; on a map, some sources     |
| patch              | one quadrilateral of an area; a slab is a trapezoid cut from a patch |
"""
