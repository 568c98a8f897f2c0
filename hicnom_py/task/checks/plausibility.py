"""Whether a source's figures could be a machine's: as they are entered, and as a task file has them."""

from collections.abc import Iterator, Sequence

from hicnom_py.common.decibels import energy_sum
from hicnom_py.task.classes import class_of
from hicnom_py.task.doubts import Doubt
from hicnom_py.task.model import AreaSource, Source
from hicnom_py.task.subsources import sounding

# Pumps in the catalogue start at 63 dBA and pile drivers reach 103; short hours take some 30 dB off.
_PLAUSIBLE_DBA = (20, 130)
_QUIETEST_LMAX_DBA, _LOUDEST_LMAX_DBA, _LOUDEST_IMPACT_DBA = 40, 103, 115
_MOST_BELOW_LMAX_DB = 35  # the largest delta in the catalogue, for a minute a day
_MOST_ABOVE_LMAX_DB = 20  # a hundred machines
# The largest built-in delta is 8 dB. The loudest built-in level is 98 dBA, or 103 for a pile driver.
_IMPLAUSIBLE_DELTA_DB = 15
_LOUDEST_ENTERED_DBA, _LOUDEST_ENTERED_IMPACT_DBA = 100, 110
# The lowest limit that Directive 2000/14/EC, Article 12, sets for construction plant.
_LOWEST_POWER_LIMIT_DB = 93


def source_level_doubts(source: Source) -> Iterator[Doubt]:
    """Yield the doubts about a source's level and Lmax in a task file."""
    levels = [each.level for each in sounding(source)]
    if odd := [value for value in levels if not _PLAUSIBLE_DBA[0] <= value <= _PLAUSIBLE_DBA[1]]:
        yield Doubt(f"a level of {odd[0]:g} dBA at 50 ft is far from that of any machine")
    elif levels and source.lmax is not None:
        whole = energy_sum(levels) if isinstance(source, AreaSource) else max(levels)
        yield from _check_lmax(class_of(source), source.lmax, whole)


def loudest_plausible_dba(source_class: str) -> float:
    """Return the highest Lmax at 50 ft that is believed of a source in a task file [dBA]."""
    return _LOUDEST_IMPACT_DBA if source_class == "impact" else _LOUDEST_LMAX_DBA


def _check_lmax(source_class: str, lmax: float, level_dba: float) -> Iterator[Doubt]:
    if lmax > loudest_plausible_dba(source_class):
        yield Doubt(f"an LMAX of {lmax:g} dBA at 50 ft is louder than any such machine; is it a sound power?")
    elif lmax < _QUIETEST_LMAX_DBA or level_dba - lmax > _MOST_ABOVE_LMAX_DB:
        yield Doubt(f"an LMAX of {lmax:g} dBA is too low for a machine whose level is {level_dba:.4g}")
    elif lmax - level_dba >= _MOST_BELOW_LMAX_DB:
        yield Doubt(
            f"its level ({level_dba:.4g} dBA) is {lmax - level_dba:.0f} dB below its LMAX; "
            "was a usage factor in percent typed as the delta?"
        )


def level_doubt(level_dba: float, source_class: str, advice: str) -> str:
    """Say if a level at 50 ft looks like a sound power."""
    if level_dba <= (_LOUDEST_ENTERED_IMPACT_DBA if source_class == "impact" else _LOUDEST_ENTERED_DBA):
        return ""
    known = "any machine" if level_dba > _LOUDEST_ENTERED_IMPACT_DBA else "any machine but a pile driver"
    return f"level: {level_dba:g} dBA at 50 ft is louder than {known}; if it is a sound power, {advice}"


def power_doubt(lwa_db: float, advice: str) -> str:
    """Say if a sound power looks like a level at 10 m."""
    if lwa_db >= _LOWEST_POWER_LIMIT_DB:
        return ""
    return (
        f"sound power: {lwa_db:g} dB is under every EU limit for construction plant; "
        f"if it is a level at 10 m, {advice}"
    )


def delta_doubt(delta_db: float, advice: str) -> str:
    """Say if a delta looks like a usage in percent."""
    if delta_db < _IMPLAUSIBLE_DELTA_DB:
        return ""
    return f"delta: {delta_db:g} dB is more than any machine's; if it is a usage of {delta_db:g} %, {advice}"


def usage_doubt(usage_percent: float) -> str:
    """Say if a usage in percent looks like a fraction, as a spreadsheet keeps it."""
    if usage_percent >= 1:
        return ""
    return f"usage: {usage_percent:g} % is almost none; if it is a fraction, give {100 * usage_percent:g} %"


def joined(doubts: Sequence[str]) -> str:
    """Return a model's ``implausible``, which reads on from that word."""
    return ". Implausible ".join(filter(None, doubts))
