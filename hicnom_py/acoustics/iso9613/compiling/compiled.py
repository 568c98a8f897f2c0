"""The kernel, compiled. Importing this module imports numba."""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numba import njit
from numba.extending import register_jitable

from hicnom_py.acoustics.iso9613.compiling.loops import LOOPS
from hicnom_py.acoustics.iso9613.compiling.references import by_reference
from hicnom_py.acoustics.iso9613.summation import kernel

# The loops make no arrays, so they need none of the reference counting that would take most of their time.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def _compile() -> Callable[..., None]:
    for function in LOOPS:
        register_jitable(**_OPTIONS)(function)
    # numba's cache watches this file alone, but it also knows a function by the values that it closes over.
    version = zlib.crc32(
        b"".join(path.read_bytes() for path in sorted(Path(__file__).parents[1].rglob("*.py")))
    )

    def sum_pieces(site: Any, work: Any, pieces: Any, receivers: Any, out: Any) -> None:
        if version >= 0:
            kernel.sum_pieces(by_reference(site), by_reference(work), by_reference(pieces), receivers, out)

    try:
        return njit(cache=True, nogil=True, **_OPTIONS)(sum_pieces)
    except RuntimeError:  # there is no folder that it may write to
        return njit(nogil=True, **_OPTIONS)(sum_pieces)


sum_pieces = _compile()
