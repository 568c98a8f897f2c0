"""FTA's vibration at 25 ft for each kind of machine, by which a source's figures are recognised.

The table is from Transit Noise and Vibration Impact Assessment (2006), chapter 12.
"""

import re

from hicnom_py.equipment.catalogue import fta_vibration


def fta_row(ppv_in_s: float | None, lv_vdb: float | None, called: str) -> str:
    """Return the row that has both these figures, or "".

    Three rows have the same ones. All are named, unless a word of what the machine is ``called`` picks one.
    """
    rows = [row for row, figures in fta_vibration().items() if figures == (ppv_in_s, lv_vdb)]
    words = re.findall(r"[a-z]{3,}", called.lower().replace("auger", "drill").replace("breaker", "ram"))
    return " or ".join([row for row in rows if any(word in row.lower() for word in words)] or rows)
