"""The prediction methods, and what each can do. Callers ask for a capability, never for a method's name."""

from typing import NamedTuple

from hicnom_py.common.errors import InputError


class Method(NamedTuple):
    """``engine`` is the folder of hicnom_py/acoustics that computes it."""

    engine: str
    # It reads the terrain, buildings, ground and air. Its engine is then a ``SiteModel`` too.
    models_site: bool = False
    # It gives a level in each octave band. Its engine is then a ``BandModel`` too.
    octave_bands: bool = False
    # Its levels include the sound that is diffracted round the ends of a barrier.
    end_diffraction: bool = False
    # It measures distances in three dimensions, and not in plan.
    slant_distance: bool = False
    # A barrier can be designed by it.
    designs_barriers: bool = False
    # About how many nodes a map has by default, if that must be fewer than usual.
    map_nodes: int | None = None


METHODS = {
    "1981": Method("hicnom"),
    "corrected": Method("hicnom", designs_barriers=True),
    "iso9613": Method(
        "iso9613",
        models_site=True,
        octave_bands=True,
        end_diffraction=True,
        slant_distance=True,
        designs_barriers=True,
        map_nodes=40_000,
    ),
}


def methods_with(capability: str) -> list[str]:
    """Return the names of the methods that have a capability, for a message or a flag's choices."""
    return [name for name, method in METHODS.items() if getattr(method, capability)]


def lacking(capability: str, flag: str, method: str) -> InputError:
    """Return the error for a flag that a method cannot serve."""
    able = " or ".join(methods_with(capability))
    return InputError(f"{flag} needs the {able} method, not {method}; add --method {able}")
