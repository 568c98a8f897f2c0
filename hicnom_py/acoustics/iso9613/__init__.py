"""The engine of ISO 9613-2:1996, as read by ISO/TR 17534-3:2015 ("the TR").

Lengths are metres, from an origin near the site. S is a source, and R a receiver or a map's node.

The acoustics stands here, and the machinery in the folders.

| equations, spectra   | the standard's equations, and a source's octave bands                       |
| rays                 | those equations applied from S to R, directly and by each reflection        |
| engine, wall_model   | the engine contract                                                         |
| model/               | the task and its layers as tables, and what looks wrong in them             |
| paths/               | the geometry of one ray: its ground, its paths over and round, R's own wall |
| summation/           | source subdivision, and the sum over all sources at many receivers          |
| compiling/           | running the same loops as plain Python, or through numba                    |

| Word     | Meaning                                                                                 |
| shape    | one building, one section of a barrier, one ground area or one terrain triangle         |
| obstacle | the buildings and sections that abut, taken as one                                      |
| mark     | a point on a ray's profile: the ground, or the top of an edge                           |
| piece    | a point, a straight line or a triangle of a sub-source: an emitter, as the loops see it |
| element  | a stretch of a line, or a strip of a triangle, that is taken as if at its middle        |
| factor   | 10^(-A/10) for an attenuation A. The ground factor G is another thing.                  |
"""
