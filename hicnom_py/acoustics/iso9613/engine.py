"""The iso9613 method, behind the engine contract."""

import os
from collections.abc import Iterator, Sequence

import numpy as np

from hicnom_py.acoustics.contract import RUN_OVER, Engine, Section, WallModel, receiver_points
from hicnom_py.acoustics.iso9613.equations import BANDS
from hicnom_py.acoustics.iso9613.model.columns import HEIGHT, STAGES, X, Y
from hicnom_py.acoustics.iso9613.model.doubts import indoor_doubts, map_doubts, scene_doubts
from hicnom_py.acoustics.iso9613.model.emitters import parts_and_emitters
from hicnom_py.acoustics.iso9613.model.scene import Scene
from hicnom_py.acoustics.iso9613.model.tables import FOR_MAPS, FOR_TABLES
from hicnom_py.acoustics.iso9613.paths.facade import FACADE_REACH
from hicnom_py.acoustics.iso9613.paths.section import section_to
from hicnom_py.acoustics.iso9613.spectra import A_WEIGHTS
from hicnom_py.acoustics.iso9613.summation.kernel import CLEARANCE, Pieces
from hicnom_py.acoustics.iso9613.summation.running import Sums, prepare, sum_at
from hicnom_py.acoustics.iso9613.wall_model import Differences
from hicnom_py.common.text import listed
from hicnom_py.geometry.arrays import Floats, Indices
from hicnom_py.site.layers import holds
from hicnom_py.site.terrain import Bounds
from hicnom_py.task.doubts import UNKNOWN, Doubt
from hicnom_py.task.model import UNIT_SYMBOL, LineSource, Task, ground_factor, named_sources, receiver_label
from hicnom_py.task.phases import barrier_numbers, whole_file

_RECEIVER_CLEARANCE, _MAP_CLEARANCE = (CLEARANCE, 1.0), (3.048, 3.048)  # from a source: in plan, and in Z
_SLACK_M = 20.0  # of the margin round a scene, which points may stray into
_MOST_KEPT = 2**19  # band levels of parts at points


def make_engine(task: Task, method: str) -> Engine:
    return _Engine(task)


def _box(points: Floats) -> Bounds:
    (west, south), (east, north) = points[:, :2].min(axis=0).tolist(), points[:, :2].max(axis=0).tolist()
    return west, south, east, north


class _Engine:
    map_layers = ()  # shadows in a town are too many and too narrow to interpolate across

    def __init__(self, task: Task) -> None:
        self._task = task
        self.parts, emitters = parts_and_emitters([source for _, source in named_sources(task)])
        self.silent = not emitters
        self._receivers = receiver_points(task)
        corners = [
            self._receivers[:, :3],
            *(e.corners for e in emitters),
            *(np.array(b.points) for b in task.barriers),
        ]
        every = np.concatenate(corners)
        self._scene = Scene(task, emitters, _box(every if len(every) else np.zeros((1, 3))))
        self._last: tuple[bytes, Sums] | None = None
        self._mapped: Bounds | None = None

    def _reflecting(self) -> list[str]:
        """Name what reflects, in any phase."""
        found = []
        if any(min(barrier.absorption or (1,)) < 1 for barrier in whole_file(self._task).barriers):
            found.append("barriers")
        if self._scene.reflecting_buildings.any():
            found.append("buildings")
        return found

    @property
    def caveat(self) -> str:
        reflections = (
            "no reflections after the first" if self._reflecting() else "no reflections on this site"
        )
        return (
            "The method predicts levels downwind, to about 3 dB out to 1 km. It has no foliage, no sound "
            f"through walls or windows, {reflections} and no background noise."
        )

    def _reflection_words(self) -> str:
        task, reflecting = self._task, self._reflecting()
        if not reflecting:
            return "No reflections are counted, because no barrier or building has an absorption below 1."
        words = (
            f"First-order reflections are counted from the {' and '.join(reflecting)} that have an "
            "absorption below 1, and from nothing else."
        )
        if task.buildings and task.building_absorption is not None:
            words += f" A building with no absorption of its own is given {task.building_absorption:g}."
        if any(receiver.facade is not None for receiver in task.receivers):
            words += (
                " At a receiver with a FACADE note, the note takes the place of the reflection from the "
                f"nearest reflecting wall within {FACADE_REACH:g} m."
            )
        return words

    @property
    def description(self) -> Sequence[str]:
        task = self._task
        layers = {"terrain": task.terrain, "buildings": task.buildings, "ground areas": task.ground_areas}
        read = "; ".join(f"{what} from {os.path.basename(path)}" for what, path in layers.items() if path)
        ground = f"the general method, with a ground factor of {ground_factor(task):.3g}"
        if task.ground_areas:
            ground += " outside the ground areas"
        return (
            "Levels follow ISO 9613-2:1996, as read by ISO/TR 17534-3:2015: A-weighted Leq from eight octave "
            "bands, with divergence, air absorption, ground effect, and screening over and round terrain, "
            f"walls and buildings. {self._reflection_words()} A source's level at 50 ft is taken as measured "
            "over hard ground. One with no spectrum is given that of its class: breakers and saws, or else "
            "engine-driven plant.",
            "The ground effect is by "
            f"{'the alternative method' if task.ground_method == 'alternative' else ground}. "
            f"The air is at {task.temperature:g} \u00b0C and {task.humidity:g} % humidity, and C0 is "
            f"{task.c0:g} dB. "
            + (f"The site has {read}." if read else "The site has no terrain or buildings."),
        )

    def _over(self, points: Floats) -> Scene:
        """Return the scene, with its layers read afresh if these points lie beyond them."""
        scene = self._scene
        if len(points) and not holds(scene.widened(_SLACK_M), _box(points)):
            box = _box(np.vstack((points[:, :2], np.reshape(scene.box, (2, 2)))))
            self._scene, self._last = Scene(self._task, scene.emitters, box), None
        return self._scene

    def problems(self, points: Floats) -> list[str | None]:
        scene, task = self._over(points), self._task
        site, receivers = scene.site, scene.receiver_positions(points)
        out = sum_at(
            site, scene.pieces, receivers, FOR_TABLES, clearance=_RECEIVER_CLEARANCE, only_check=True
        ).out
        owners, numbers = scene.sections(task.barriers)[1], barrier_numbers(task)
        near = "within 1 ft of" if task.units == "feet" else "within 0.3 m of"

        def problem(k: int) -> str:
            piece, shape = out.blocked[k].tolist()
            if np.isnan(receivers[k, HEIGHT]) and (terrain := scene.ground.terrain):
                if np.isnan(ground := scene.ground.elevations(points[[k]])[0]):
                    return f"it {terrain.why_none(points[k, X], points[k, Y])}"
                return (
                    f"it is underground: the terrain there is at Z = {ground:.2f} {UNIT_SYMBOL[task.units]}"
                )
            if shape >= site.sections:
                building = scene.buildings.labels[shape - site.sections]
                return f"it is inside, or on the wall of, the building that is {building}"
            if piece < 0:
                return f"it is {near} barrier {numbers[owners[shape]]} in plan"
            name, source = scene.sources[scene.emitters[piece].source]
            if len(scene.emitters[piece].corners) == 3:
                return f"it is inside the area of {name}, at the height of the work"
            text = f"it is {near} {name} in plan, and at its height"
            return f"{text}: {RUN_OVER}" if isinstance(source, LineSource) else text

        blocked = np.isnan(receivers[:, HEIGHT]) | (out.blocked >= 0).any(axis=1)
        return [problem(k) if is_blocked else None for k, is_blocked in enumerate(blocked.tolist())]

    def _sums(self, points: Floats, *, by_part: bool = False) -> Sums:
        """A table asks several things of the same points, so the last answer is kept: by part, if small."""
        scene, key = self._over(points), points.tobytes()
        parts = (
            max(len(self.parts), 1) if by_part or len(points) * len(self.parts) * BANDS <= _MOST_KEPT else 1
        )
        if not (self._last and self._last[0] == key and self._last[1].out.bands.shape[1] >= parts):
            sums = sum_at(scene.site, scene.pieces, scene.receiver_positions(points), FOR_TABLES, parts=parts)
            if by_part:
                return sums
            self._last = key, sums
        return self._last[1]

    def bands(self, points: Floats) -> Floats:
        return self._sums(points).out.bands.sum(axis=1)

    def totals(self, points: Floats) -> Floats:
        totals = self.bands(points) @ A_WEIGHTS
        return totals if self.silent else totals + 1e-300  # a working source always gives some level

    def by_part(self, points: Floats) -> Floats:
        return (self._sums(points, by_part=True).out.bands @ A_WEIGHTS).T[: len(self.parts)]

    def lmax_intensities(self, points: Floats, long_term: bool = False) -> Floats:
        """C_met corrects a long-term average (clause 8), so it comes off only if ``long_term``."""
        scene = self._over(points)
        if any(np.isnan(emitter.lmax_power) for emitter in scene.emitters):
            return np.full(len(points), np.nan)
        site = scene.site if long_term else scene.site._replace(c0=0.0)
        return sum_at(site, scene.pieces, scene.receiver_positions(points), FOR_TABLES, lmax=True).out.lmax

    def stages(self, point: Floats) -> Floats:
        scene = self._over(point[None])
        owners, receiver = (
            np.array([emitter.source for emitter in scene.emitters]),
            scene.receiver_positions(point[None]),
        )
        stages = np.zeros((len(scene.sources), STAGES, BANDS))
        for source in np.unique(owners):
            pieces = Pieces(*(table[owners == source] for table in scene.pieces))
            stages[source] = sum_at(scene.site, pieces, receiver, FOR_TABLES, explain=True).stages
        return stages

    def section(self, source: int, point: Floats) -> Section:
        return section_to(self._over(point[None]), source, point)

    def ground(self, points: Floats) -> Floats:
        return self._over(points).ground.elevations(points)

    def footprints(self) -> Floats:
        return self._scene.buildings.edges.reshape(-1, 2, 2)

    def prepare_map(self, bounds: Sequence[float], nodes: int) -> None:
        scene = self._over(np.reshape(bounds, (2, 2)))
        self._mapped = _box(np.reshape(bounds, (2, 2)))
        if nodes:
            prepare(scene.site, scene.pieces, FOR_MAPS, nodes)

    def map_totals(self, points: Floats) -> Floats:
        scene = self._over(points)
        receivers = scene.receiver_positions(points)
        out = sum_at(
            scene.site, scene.pieces, receivers, FOR_MAPS, clearance=_MAP_CLEARANCE, threads=False
        ).out
        totals = out.bands[:, 0] @ A_WEIGHTS
        return np.where((totals > 0) & (out.over_hole == 0), totals, np.nan)

    def site_doubts(self, receivers: Indices) -> Iterator[Doubt]:
        yield from scene_doubts(self._scene)
        if self._mapped:
            yield from map_doubts(self._scene, self._mapped)
            yield from indoor_doubts(self._scene, receivers[:0], np.zeros(0))
        if over := receivers[self._sums(self._receivers[receivers]).out.over_hole > 0].tolist():
            names = listed([receiver_label(self._task, k) for k in over])
            text = (
                f"sound to receiver {names} crosses a hole in the terrain (no data), where nothing screens it"
            )
            yield Doubt(text, dict.fromkeys(over, UNKNOWN))

    def idle_barriers(self, points: Floats) -> list[int]:
        useful, owners = self._sums(points).useful, self._scene.sections(self._task.barriers)[1]
        return sorted(
            set(range(len(self._task.barriers))) - set(owners[useful[useful < len(owners)]].tolist())
        )

    def method_doubts(self, receivers: Indices, totals: Floats) -> Iterator[Doubt]:
        return indoor_doubts(self._scene, receivers, totals)

    def design_totals(self, points: Floats) -> Floats:
        totals = self._design_sums(points, lmax=False).out.bands.sum(axis=1) @ A_WEIGHTS
        return totals if self.silent else totals + 1e-300

    def design_lmax_intensities(self, points: Floats) -> Floats:
        return self._design_sums(points, lmax=True).out.lmax

    def _design_sums(self, points: Floats, *, lmax: bool) -> Sums:
        scene = self._over(points)
        site = scene.site._replace(designing=True)
        return sum_at(site, scene.pieces, scene.receiver_positions(points), FOR_TABLES, lmax=lmax)

    def wall_model(self, points: Floats) -> WallModel:
        return Differences(self._over(points), points)
