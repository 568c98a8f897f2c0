"""The source types and their models: the built-in tables, and the user's own.

The tables of 1981, in data/equipment/, are from EPA 550/9-81-314-B: section 2.3 (from page 13), Table 2
(page 14), and the DATA2 listing, which ends on page A-39.
"""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import Literal

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import FileName, equipment_file
from hicnom_py.common.numbers import Range
from hicnom_py.common.sheets import Row, read_sheet
from hicnom_py.equipment.columns import OPTIONAL_COLUMNS, read_model
from hicnom_py.equipment.models import Geometry, Model, Vehicle, with_vibration_of
from hicnom_py.equipment.names import check_type_name, type_name
from hicnom_py.equipment.words import is_called, mentions

TypeGeometry = Geometry | Literal["choice"]  # with a choice, the user picks a point, a line or an area

BUILT_IN = {
    "machines.csv": "Machines of 1981 (EPA 550/9-81-314-B)",
    "vehicles.csv": "Vehicles of 1981 (EPA 550/9-81-314-B)",
    "fta2006.csv": "FTA's Transit Noise and Vibration Impact Assessment (2006), Table 12-1",
    "rcnm.csv": "FHWA's Roadway Construction Noise Model (RCNM), as other documents quote it",
}
# Catalogues that users saved before this table was built in may have its names, and so theirs win.
_GIVES_WAY, _RCNM = "rcnm.csv", "RCNM "
_TYPES_1981: dict[TypeGeometry, tuple[str, ...]] = {
    "choice": ("BACKHOE", "LOADER", "BREAKER", "BULLDOZER", "GRADER", "PAVING", "USER DEFINED"),
    "point": ("COMPRESSOR", "PILE DRIVER", "PUMP", "CRANE", "SHOVEL", "CONCRETE", "GENERATOR", "MISCELLAN"),
    "hauling": ("TRUCKS", "SCRAPER"),
    "area": ("COMPACTER",),
}

MODEL_NUMBER = Range(1, 1e9, whole=True)


@dataclass
class SourceType:
    name: str
    geometry: TypeGeometry
    models: dict[int, Model] = field(default_factory=dict)


class Catalogue:
    """Every type that SOURCE TYPE? accepts. ``files`` lists each table's rows by type and model."""

    def __init__(self, own_files: Iterable[FileName] = ()) -> None:
        self.types = {
            name: SourceType(name, geometry) for geometry, names in _TYPES_1981.items() for name in names
        }
        self.files: dict[str, list[tuple[SourceType, int]]] = {}
        self._places: dict[tuple[str, int], str] = {}
        self._giving_way: set[str] = set()
        self._built_in: dict[str, list[Model]] = {}
        for name, title in BUILT_IN.items():
            self._load(equipment_file(name), title, built_in=True)
        self._giving_way = {kind.name for kind, _ in self.files[BUILT_IN[_GIVES_WAY]]}
        for file in own_files:
            self._load(file, os.fspath(file), built_in=False)

    def find(self, typed: str) -> SourceType | None:
        """Return the type of this name, or else the only one that goes by these words."""
        if kind := self.types.get(type_name(typed)):
            return kind
        offers = self.offers(typed)
        if len({kind.name for kind, _ in offers}) != 1:
            return None
        kind = offers[0][0]
        return kind if all(is_called(typed, kind.name, model) for model in kind.models.values()) else None

    def offers(self, typed: str) -> list[tuple[SourceType, int]]:
        """Return the type and number of every model that a word such as "dozer" could mean."""
        kinds = self.types.values()
        if typed.upper().startswith(_RCNM):
            rcnm = [kind for kind, _ in self.files[BUILT_IN[_GIVES_WAY]]]
            typed, kinds = typed[len(_RCNM) :], {kind.name: kind for kind in rcnm}.values()
        return [
            (kind, number)
            for kind in kinds
            for number, model in sorted(kind.models.items())
            if mentions(typed, kind.name, model)
        ]

    def _load(self, file: FileName, title: str, built_in: bool) -> None:
        rows = read_sheet(file, ("type", "model"), OPTIONAL_COLUMNS, most_rows=10_000)
        if not rows:
            raise InputError("expected a machine or a vehicle below the header, found none", file=title)
        self.files[title] = [self._add(row, built_in) for row in rows]

    def _add(self, row: Row, built_in: bool) -> tuple[SourceType, int]:
        name, number = type_name(row.text("type")), int(row.number("model", MODEL_NUMBER))
        model = read_model(row, built_in, self._built_in.get(name, ()))
        if built_in:
            self._built_in.setdefault(name, []).append(model)
        else:
            model = with_vibration_of(self._built_in.get(name, ()), model)
        hauls = isinstance(model, Vehicle)
        if name in self._giving_way:
            self._give_way(name)
        if name not in self.types:
            if not built_in:
                check_type_name(name, row)
            self.types[name] = SourceType(name, "hauling" if hauls else "choice")
        kind = self.types[name]
        if hauls != (kind.geometry == "hauling"):
            wanted, found = ("a machine", "a vehicle") if hauls else ("a vehicle", "a machine")
            raise row.error(f"expected the columns of {wanted} for {name}, found those of {found}")
        if number in kind.models:
            raise row.error(
                f"expected a new type or model number, found {name} model {number}, which is already "
                f"{self._places[name, number]}; {max(kind.models) + 1} is free"
            )
        kind.models[number] = model
        self._places[name, number] = "built in" if built_in else f"in {row.file}, line {row.line}"
        return kind, number

    def _give_way(self, name: str) -> None:
        """Free a name for the user's type. EXCAVATOR stays as RCNM EXCAVATOR, unless that is taken too."""
        self._giving_way.remove(name)
        kind, title = self.types.pop(name), BUILT_IN[_GIVES_WAY]
        if name.startswith(_RCNM) or _RCNM + name in self.types:
            self.files[title] = [row for row in self.files[title] if row[0] is not kind]
        else:
            kind.name = _RCNM + name
            self.types[kind.name] = kind
            self._giving_way.add(kind.name)


@cache
def fta_vibration() -> dict[str, tuple[float, float]]:
    """Return the PPV [in/s] and the velocity level [VdB] at 25 ft of each machine in FTA's table."""
    rows = read_sheet(equipment_file("fta_vibration.csv"), ("machine", "ppv_25ft_in_s", "lv_25ft_vdb"))
    return {row.text("machine"): (row.number("ppv_25ft_in_s"), row.number("lv_25ft_vdb")) for row in rows}


def built_in_model(kind: str, number: str, description: str) -> tuple[str, Model] | None:
    """Return the file and the figures of the built-in model that a task file names, if there is one."""
    return _built_in_models().get((kind.removeprefix(_RCNM), number, description))


@cache
def _built_in_models() -> dict[tuple[str, str, str], tuple[str, Model]]:
    catalogue, models = Catalogue(), {}
    for file, title in BUILT_IN.items():
        for kind, number in catalogue.files[title]:
            model = kind.models[number]
            models[kind.name.removeprefix(_RCNM), str(number), model.description] = file, model
    return models
