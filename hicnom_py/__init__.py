"""Highway construction noise prediction. The names in ``__all__`` are the public API (docs/api.md).

They load on first use, so that importing this package costs no memory and does not import numpy.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

__version__ = "1.1.0"
__all__ = [
    "InputError",
    "assess",
    "assess_vibration",
    "compute_levels",
    "read_task",
    "write_map",
    "write_task",
]

_HOMES = {
    "InputError": "hicnom_py.common.errors",
    "assess": "hicnom_py.assessment.assess",
    "assess_vibration": "hicnom_py.assessment.vibration.verdicts",
    "compute_levels": "hicnom_py.acoustics.levels",
    "read_task": "hicnom_py.task",
    "write_map": "hicnom_py.maps.write",
    "write_task": "hicnom_py.task",
}

if TYPE_CHECKING:
    from hicnom_py.acoustics.levels import compute_levels
    from hicnom_py.assessment.assess import assess
    from hicnom_py.assessment.vibration.verdicts import assess_vibration
    from hicnom_py.common.errors import InputError
    from hicnom_py.maps.write import write_map
    from hicnom_py.task import read_task, write_task
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(_import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
