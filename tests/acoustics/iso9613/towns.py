"""Small sites for the iso9613 tests, in metres. Layers are written to the current folder."""

import json
from pathlib import Path

import numpy as np

from hicnom_py import compute_levels
from hicnom_py.task import Barrier, Point, PointSource, Receiver, Task
from hicnom_py.task.model import with_sources
from tests.acoustics.iso9613.slow import A_WEIGHTS, add

FLAT = (0.0,) * 8
LEVEL = 100 + float(add(A_WEIGHTS)) - 31.66  # with FLAT, a sound power of 100 dB in every band


def machine(x, y, z, **notes):
    return PointSource(x, y, z, LEVEL, 500, "PUMP", **{"spectrum": FLAT} | notes)


def site(sources, receivers, **settings):
    receivers = tuple(
        receiver if isinstance(receiver, Receiver) else Receiver(*receiver) for receiver in receivers
    )
    return with_sources(Task(receivers=receivers, method="iso9613", units="metres", **settings), sources)


def losses(task):
    """Return the attenuation (receivers, bands) of a power of 100 dB."""
    return 100 - np.array(compute_levels(task).bands)


def wall(top, *corners, **notes):
    return Barrier(tuple(Point(x, y, top) for x, y in corners), **notes)


def box(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north)]


def _new(suffix):
    return Path(f"layer{len(list(Path().iterdir()))}{suffix}").resolve()


def _layer(features):
    path = _new(".geojson")
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return str(path)


def polygons(*shapes):
    """Each shape is its outline, any holes, and its fields."""
    return _layer(
        [
            {
                "type": "Feature",
                "properties": fields,
                "geometry": {"type": "Polygon", "coordinates": [[*ring, ring[0]] for ring in rings]},
            }
            for *rings, fields in shapes
        ]
    )


def contours(*lines):
    shapes = ({"type": "LineString", "coordinates": line} for line in lines)
    return _layer([{"type": "Feature", "properties": {}, "geometry": shape} for shape in shapes])


def grid(surface, reach=200, step=5):
    nodes = np.arange(-reach, reach + step, step, dtype=float)
    x, y = np.meshgrid(nodes, nodes[::-1])
    head = f"ncols {len(x)}\nnrows {len(x)}\nxllcenter {-reach}\nyllcenter {-reach}\n"
    head += f"cellsize {step}\nNODATA_value -9999"
    path = _new(".asc")
    np.savetxt(path, np.nan_to_num(surface(x, y), nan=-9999), "%.5f", header=head, comments="")
    return str(path)
