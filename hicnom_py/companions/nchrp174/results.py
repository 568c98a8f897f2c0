"""Running a block: each receiver's levels, and its remedies if it is too noisy."""

from typing import NamedTuple

from hicnom_py.companions.nchrp174.design import Remedy, remedies
from hicnom_py.companions.nchrp174.levels import ReceiverLevels, heard_at, levels_of
from hicnom_py.companions.nchrp174.model import Block, Receiver
from hicnom_py.runtime.progress import tracked


class Result(NamedTuple):
    """``excess_db`` is None, and there are no remedies, unless L10 is above the design level."""

    receiver: Receiver
    levels: ReceiverLevels
    excess_db: float | None
    remedies: list[Remedy]


def evaluate(block: Block, *, carry_over: bool = False) -> list[Result]:
    """Return a result for each receiver, or none for a block that is only to be checked."""
    results = []
    for receiver in tracked(block.receivers, "Computing levels") if block.run else ():
        heard = heard_at(receiver, block, carry_over=carry_over)
        levels = levels_of(heard)
        if levels.l10_dba is not None and levels.l10_dba > receiver.design_dba:
            excess_db = levels.l10_dba - receiver.design_dba
            results.append(Result(receiver, levels, excess_db, remedies(heard, receiver.design_dba)))
        else:
            results.append(Result(receiver, levels, None, []))
    return results


Run = tuple[Block, list[Result]]  # a block, and a result for each receiver if it was run
