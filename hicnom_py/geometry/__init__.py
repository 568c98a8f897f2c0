"""Points, polygons and segments in plan. Only ``arrays`` and ``segments`` import numpy."""
