"""A measurement's listing: the tally, the levels, and whether the readings are enough."""

from collections.abc import Iterator

from hicnom_py.common.sheets import column_name
from hicnom_py.common.text import counted, shorten
from hicnom_py.companions.nchrp174.ambient.headings import LEVEL
from hicnom_py.companions.nchrp174.ambient.levels import BATCH, WIDEST_DB, WINDOW_DB, Percentile
from hicnom_py.companions.nchrp174.ambient.results import Results
from hicnom_py.companions.nchrp174.columns import aligned


def text_lines(results: Results) -> Iterator[str]:
    yield "NCHRP REPORT 174, AMBIENT MEASUREMENT"
    measurement = results.measurement
    source = "" if column_name(measurement.column) == LEVEL else f" of '{shorten(measurement.column)}'"
    gaps = f", {counted(len(measurement.gaps), 'gap')}" if measurement.gaps else ""
    yield f"{counted(results.taken, 'reading')}{source}{gaps}, {results.confidence}% confidence"
    yield from ("", *_tally_lines(results.windows), "")
    for percent, found in results.percentiles.items():
        verdict = _verdict(percent, found, results.taken, results.first_enough_after[percent])
        yield verdict + (", but IN DOUBT" if found.enough and measurement.doubts else "")
    yield from (f"  Doubt: {doubt}." for doubt in measurement.doubts)
    normal = f"{results.normal_leq_dba:.1f} from L10 and L50, if the levels are normally distributed"
    yield f"Leq {results.leq_dba:.1f} dBA ({normal})"


def _tally_lines(windows: dict[int, int]) -> Iterator[str]:
    rows, so_far, most = [], 0, max(50, *windows.values())
    for bottom in range(max(windows), min(windows) - 1, -WINDOW_DB):
        count = windows.get(bottom, 0)
        so_far += count
        rows.append((f"{bottom}-{bottom + WINDOW_DB}", count, so_far, "#" * -(-50 * count // most)))
    yield from aligned(("dBA", "READINGS", "FROM THE TOP", ""), rows, left=[3])


def _verdict(percent: int, found: Percentile, taken: int, first: int | None) -> str:
    if found.enough:
        verdict = "enough readings" + (f" (first met after {first})" if first and first < taken else "")
    else:
        reason = f"fewer than {BATCH}" if taken < BATCH else f"over {WIDEST_DB} dB apart"
        verdict = f"NOT ENOUGH readings ({reason}); take {BATCH - taken % BATCH} more"
    return f"L{percent} {found.level_dba} dBA, limits {found.lower_dba} and {found.upper_dba}: {verdict}"
