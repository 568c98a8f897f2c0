"""A measurement's results as a CSV table and as JSON, unrounded."""

from hicnom_py.companions.nchrp174.ambient.checks import warnings
from hicnom_py.companions.nchrp174.ambient.levels import WINDOW_DB
from hicnom_py.companions.nchrp174.ambient.results import Results
from hicnom_py.output.table import Table

_COLUMNS = ("measure", "level", "lower_limit", "upper_limit", "enough", "readings", "confidence")


def csv_table(results: Results) -> Table:
    measures: list[tuple[object, ...]] = [
        (f"l{percent}", found.level_dba, found.lower_dba, found.upper_dba, "yes" if found.enough else "no")
        for percent, found in results.percentiles.items()
    ]
    measures.append(("leq", results.leq_dba, None, None, None))
    measures.append(("leq_if_normal", results.normal_leq_dba, None, None, None))
    rows = [(*measure, results.taken, results.confidence) for measure in measures]
    if doubts := results.measurement.doubts:
        return Table((*_COLUMNS, "doubts"), [(*row, "; ".join(doubts)) for row in rows])
    return Table(_COLUMNS, rows)


def json_members(results: Results) -> dict[str, object]:
    measurement = results.measurement
    percentiles = {
        f"l{percent}": {
            "level": found.level_dba,
            "lower_limit": found.lower_dba,
            "upper_limit": found.upper_dba,
            "ranks": found.ranks,
            "enough": found.enough,
            "first_enough_after": results.first_enough_after[percent],
            "doubts": measurement.doubts,
        }
        for percent, found in results.percentiles.items()
    }
    windows = sorted(results.windows.items())
    return {
        "readings": results.taken,
        "column": measurement.column,
        "gaps": len(measurement.gaps),
        "interval_s": measurement.interval_s,
        "warnings": warnings(measurement),
        "confidence": results.confidence,
        **percentiles,
        "leq": results.leq_dba,
        "leq_if_normal": results.normal_leq_dba,
        "windows": [{"from": bottom, "to": bottom + WINDOW_DB, "count": count} for bottom, count in windows],
    }
