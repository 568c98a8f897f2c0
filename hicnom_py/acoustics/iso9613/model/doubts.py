"""What was inferred about a site, and what looks wrong in it."""

from collections.abc import Iterator

import numpy as np

from hicnom_py.acoustics.contract import receiver_points
from hicnom_py.acoustics.iso9613.compiling.loops import viewed
from hicnom_py.acoustics.iso9613.model.columns import BUILDING_ROOF, HEIGHT, Z
from hicnom_py.acoustics.iso9613.model.emitters import Emitter
from hicnom_py.acoustics.iso9613.model.scene import Scene
from hicnom_py.acoustics.iso9613.model.tables import FOR_TABLES, new_work
from hicnom_py.acoustics.iso9613.paths.obstacles import ON_A_FACE, obstacle_at
from hicnom_py.common.text import listed
from hicnom_py.equipment.figures import REFERENCE_M
from hicnom_py.geometry.arrays import Floats, Indices
from hicnom_py.site.ground import USUAL_RECEIVER_FT, USUAL_SOURCE_FT
from hicnom_py.site.layers import buildings_of, ground_areas_of
from hicnom_py.site.terrain import Bounds, Grid
from hicnom_py.task.doubts import UNKNOWN, Doubt
from hicnom_py.task.model import UNIT_SYMBOL, receiver_label, source_points
from hicnom_py.task.phases import barrier_numbers

_OFF_THE_TERRAIN_M = 3.0
_HIGHEST_M = {"source": 30.0, "receiver": 150.0, "barrier": 30.0}  # above the terrain, with no note to say so
_MOST_SAMPLED = 200  # pieces; of more, each has fewer samples
_ADVICE = "are the terrain and the file on one datum, and in one unit?"


def scene_doubts(scene: Scene) -> Iterator[Doubt]:
    yield from _layer_doubts(scene)
    yield from _terrain_doubts(scene) if scene.ground.terrain else _inferences(scene)


def map_doubts(scene: Scene, bounds: Bounds) -> Iterator[Doubt]:
    terrain, (west, south, east, north) = scene.ground.terrain, scene.box
    if isinstance(terrain, Grid):
        x, y = (
            terrain.x0 + terrain.dx * np.arange(terrain.z.shape[1]),
            terrain.y0 + terrain.dy * np.arange(len(terrain.z)),
        )
        if holes := np.isnan(terrain.z)[(y >= south) & (y <= north)][:, (x >= west) & (x <= east)].sum():
            yield Doubt(
                f"the terrain has holes ({holes:,} cells); the map has no data in them, or behind them", 0
            )
    corners = np.array([(x, y) for x in bounds[::2] for y in bounds[1::2]])
    if np.isnan(scene.ground.elevations(corners)).any():
        yield Doubt("the terrain does not cover the whole map, which has no data beyond it", 0)


def _layer_doubts(scene: Scene) -> Iterator[Doubt]:
    task = scene.task
    layers = {"BUILDINGS": buildings_of(task), "GROUND_AREAS": ground_areas_of(task)}
    for key, polygons in layers.items():
        yield from (Doubt(f"{key}: {remark}", 0) for remark in polygons.remarks)
        if getattr(task, key.lower()) and not polygons.meeting(scene.window).any():
            why = "is it in the site's coordinates?" if len(polygons.counts) else "it is empty"
            yield Doubt(f"the {key} layer does not cover the site, and has no effect; {why}")
    if names := list(scene.groundless.labels[scene.groundless.meeting(scene.box)]):
        yield Doubt(f"there is no terrain under the building that is {listed(names, 3)}, so it is left out")
    if names := list(scene.buildings.labels[scene.roofs <= scene.bases]):
        yield Doubt(
            f"the roof of {listed(names, 3)} is not above the ground; a roof is an elevation, and a "
            "height is not"
        )


def _sources_and_receivers(scene: Scene) -> Iterator[tuple[str, list[str], Floats, Floats]]:
    """Yield for the sources, and for the receivers, each point's name, position and HEIGHT or NaN."""
    working = (scene.sources[k] for k in dict.fromkeys(emitter.source for emitter in scene.emitters))
    sources = [(name, *point, source.height) for name, source in working for point in source_points(source)]
    receivers = [
        (receiver_label(scene.task, k), r.x, r.y, r.z, r.height) for k, r in enumerate(scene.task.receivers)
    ]
    for kind, rows in (("source", sources), ("receiver", receivers)):
        numbers = np.array([row[1:] for row in rows], float).reshape(-1, 4)
        yield kind, [row[0] for row in rows], numbers[:, :3], numbers[:, HEIGHT]


def _some(names: list[str], which: np.ndarray) -> str:
    return listed(list(dict.fromkeys(names[k] for k in np.flatnonzero(which))), 4)


def _range(values: Floats) -> str:
    return " to ".join(dict.fromkeys(f"{round(value, 2):zg}" for value in (values.min(), values.max())))


def _inferences(scene: Scene) -> Iterator[Doubt]:
    ground, unit = scene.ground, UNIT_SYMBOL[scene.task.units]
    basis = "the site's HEIGHT and GROUND notes" if len(ground.known) else "the site's lowest elevations"
    for kind, names, points, noted in _sources_and_receivers(scene):
        if (bare := np.isnan(noted)).any():
            heights = ground.heights(points[bare], USUAL_SOURCE_FT if kind == "source" else USUAL_RECEIVER_FT)
            yield Doubt(
                f"{kind} {_some(names, bare)} has no HEIGHT and there is no TERRAIN, so its ground is "
                "inferred "
                f"from {basis}: Z = {_range(points[bare, Z] - heights)} {unit}, for a height of "
                f"{_range(heights)}",
                0,
            )
    standing = list(
        scene.bases[np.isnan(scene.buildings.values[:, BUILDING_ROOF]) | scene.reflecting_buildings]
    )
    for barrier in scene.task.barriers:
        if barrier.absorption and barrier.ground is None:
            standing += list(ground.elevations(np.array(barrier.points)))
    if standing:
        yield Doubt(
            "there is no TERRAIN, so the ground under buildings and reflecting walls is inferred from "
            f"{basis}: "
            f"Z = {_range(np.array(standing))} {unit}",
            0,
        )


def _terrain_doubts(scene: Scene) -> Iterator[Doubt]:
    ground, unit = scene.ground.elevations, UNIT_SYMBOL[scene.task.units]
    for kind, names, points, noted in _sources_and_receivers(scene):
        above = points[:, Z] - ground(points)
        apart = (np.abs(above - noted) * scene.metres > _OFF_THE_TERRAIN_M) & (above >= 0)
        aloft = np.isnan(noted) & (above * scene.metres > _HIGHEST_M[kind])
        if (odd := apart | aloft).any():
            shift = UNKNOWN if kind == "source" else dict.fromkeys(np.flatnonzero(odd).tolist(), UNKNOWN)
            noting = ", which is not its HEIGHT" if apart.any() else ""
            text = f"{kind} {_some(names, odd)} is {_range(above[odd])} {unit} above the terrain{noting}"
            yield Doubt(f"{text}; {_ADVICE}", shift)
    if names := [scene.sources[k][0] for k in scene.draped]:
        yield Doubt(
            f"{listed(names)} would run underground between its points, so there it follows the terrain", 0
        )
    for number, barrier in zip(barrier_numbers(scene.task), scene.task.barriers, strict=True):
        above = np.array(barrier.points)[:, Z] - ground(np.array(barrier.points))
        if (above * scene.metres < -0.1).any():
            k = int(np.nanargmin(above))
            yield Doubt(
                f"barrier {number}: its top at point {k + 1} is {-above[k]:.2f} {unit} under the terrain; "
                "Z is the elevation of the top, not a height"
            )
        elif (above * scene.metres > _HIGHEST_M["barrier"]).any():
            yield Doubt(
                f"barrier {number}: its top is {np.nanmax(above):.0f} {unit} above the terrain; {_ADVICE}"
            )


def indoor_doubts(scene: Scene, receivers: Indices, totals: Floats) -> Iterator[Doubt]:
    """Yield the sources in a building or on a wall, given the intensities at some receivers.

    A line may cross a wall. It is in doubt if it runs along one.
    """
    if not scene.site.solids:
        return
    site, work = viewed(scene.site), viewed(new_work(scene.site, FOR_TABLES))
    found: dict[int, str] = {}
    misplaced: dict[int, list[Emitter]] = {}
    for emitter in scene.emitters:
        samples = emitter.samples()[:: 1 + len(scene.emitters) // _MOST_SAMPLED]
        shapes = [obstacle_at(site, work, x, y, z, ON_A_FACE) for x, y, z in scene.local(samples).tolist()]
        if (shape := max(shapes)) >= site.sections:
            verb = "is" if len(emitter.corners) == 1 else "is partly"
            found[emitter.source] = (
                f"{verb} inside, or on the wall of, the building that is "
                f"{scene.buildings.labels[shape - site.sections]}; its walls screen, and its roof does not, "
                "so move it clear if it works outside"
            )
        elif len(emitter.corners) < 3 and 2 * shapes.count(-1) < len(shapes):
            number = barrier_numbers(scene.task)[scene.sections(scene.task.barriers)[1][shape]]
            found[emitter.source] = (
                f"stands on barrier {number}, which therefore does not screen it; move it to one side"
            )
        else:
            continue
        misplaced.setdefault(emitter.source, []).append(emitter)
    places = receiver_points(scene.task)[receivers]
    for source, text in found.items():
        with np.errstate(divide="ignore"):
            shifts = 10 * np.log10(1 + _unscreened(scene, misplaced[source], places) / totals)
        yield Doubt(
            f"{scene.sources[source][0]} {text}", dict(zip(receivers.tolist(), shifts.tolist(), strict=True))
        )


def _unscreened(scene: Scene, emitters: list[Emitter], places: Floats) -> Floats:
    """Return the most that they could bring to each place: at their nearest, and doubled by a wall."""
    intensities = np.zeros(len(places))
    for emitter in emitters:
        offsets = places[:, :2] - emitter.corners[:, :2].mean(axis=0)
        radius = np.hypot(*(emitter.corners - emitter.corners.mean(axis=0))[:, :2].T).max()
        metres = np.maximum((np.hypot(*offsets.T) - radius) * scene.metres, 1.0)
        intensities += 2 * emitter.power * (REFERENCE_M / metres) ** 2
    return intensities
