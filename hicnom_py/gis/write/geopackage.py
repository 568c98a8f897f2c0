"""A GeoPackage with a table for each layer, written by GDAL."""

import os
import tempfile
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from hicnom_py.gis.write.drawing import Drawing, Feature, field_types
from hicnom_py.gis.write.placing import usable_system
from hicnom_py.runtime.packages import gdal_module

_ARRAY_TYPES: dict[type, Any] = {str: object, bool: bool, int: np.int32, float: float}


def pieces(drawing: Drawing) -> Iterator[bytes]:
    layers = {name: features for name, features in drawing.layers.items() if features}
    # SQLite needs a file of its own. One with no table at all would not open.
    with tempfile.TemporaryDirectory(prefix="hicnom-") as folder:
        draft = os.path.join(folder, "draft.gpkg")
        for name, features in (layers or {next(iter(drawing.layers)): []}).items():
            _add_table(draft, name, features, drawing)
        with open(draft, "rb") as stream:
            yield from iter(lambda: stream.read(2**16), b"")


def _add_table(file: str, name: str, features: list[Feature], drawing: Drawing) -> None:
    raw, errors = (gdal_module(f"pyogrio.{part}", "a GeoPackage") for part in ("raw", "errors"))
    types, system = field_types(features), usable_system(drawing.crs)
    columns = [[feature.fields.get(field) for feature in features] for field in types]
    geometries = [feature.geometry for feature in features]
    kinds = {geometry.geom_type for geometry in geometries}
    if len(kinds) > 1:
        kinds = {"Multi" + kind.removeprefix("Multi") for kind in kinds}
    kind = "Unknown"
    if len(kinds) == 1:
        kind = kinds.pop() + (" Z" if geometries[0].has_z else "")
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "'crs' was not provided")
            raw.write(
                file,
                shapely.to_wkb(np.array(geometries, object)),
                [
                    np.array([own() if value is None else value for value in column], _ARRAY_TYPES[own])
                    for column, own in zip(columns, types.values(), strict=True)
                ],
                list(types),
                field_mask=[np.array([value is None for value in column]) for column in columns],
                layer=name,
                driver="GPKG",
                geometry_type=kind,
                promote_to_multi=kind.startswith("Multi"),
                crs=system and system.to_wkt(),
                # Older programs warn of any later version.
                dataset_options={"VERSION": "1.2"},
                layer_options={"DESCRIPTION": " ".join((drawing.title, *drawing.notes)).replace("\0", "")},
            )
    except (errors.DataSourceError, errors.DataLayerError) as error:
        raise OSError(0, str(error)) from None
