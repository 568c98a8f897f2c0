"""The packages that a small install leaves out, and what to say when one of them is needed."""

import os
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from hicnom_py.common.errors import InputError

# Each is imported by the name that pip knows it by.
OPTIONAL = (
    "contourpy",
    "jinja2",
    "matplotlib",
    "numba",
    "openpyxl",
    "pyproj",
    "scipy",
    "shapely",
    "xlsxwriter",
)
_TO_WRITE = {
    ".html": ("jinja2", "matplotlib"),
    ".xlsx": ("xlsxwriter",),
    **dict.fromkeys((".png", ".svg"), ("matplotlib",)),
    **dict.fromkeys((".geojson", ".gpkg", ".dxf"), ("shapely",)),
    ".kml": ("pyproj", "shapely"),
}


def installed(package: str) -> bool:
    """Return whether a package is there, without loading it."""
    return find_spec(package) is not None


def install_advice(*packages: str) -> str:
    return f"this needs more than is installed; run: pip install {' '.join(packages)}"


def check_packages(output: str) -> None:
    """Raise, before the work is done, if a package that writes this kind of file is missing."""
    needed = _TO_WRITE.get(os.path.splitext(output)[1].lower(), ())
    if missing := [package for package in needed if not installed(package)]:
        raise InputError(install_advice(*missing), file=output)


def missing_extra(purpose: str, file: str = "") -> InputError:
    advice = 'run pip install ".[gis]" in the folder that HICNOM was installed from'
    return InputError(f"{purpose} needs the gis extra; {advice}", file=file)


def gdal_module(name: str, purpose: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        raise missing_extra(purpose) from None
