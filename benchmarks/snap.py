"""Memory of the SNAP examples, and how time grows with the work: ``python -m benchmarks.snap``."""

import tempfile
from pathlib import Path

from benchmarks.measure import HICNOM, ROOT, ResourceUse, measure, report


def _deck(lanes: int, receivers: int) -> str:
    """Return a road behind a finite berm, with four vehicle types and all eight tables."""
    cards = (ROOT / "examples" / "snap.dat").read_text().splitlines()
    head, barrier, traffic = cards[:6], cards[7], cards[9:11]
    deck = [*head, f"{lanes + 1:2d}", barrier]
    for lane in range(lanes):
        y = 10 + 3.66 * lane
        deck += ["".join(f"{value:10.2f}" for value in (-1000, y, 1000, y, 0)), *traffic]
    for number in range(receivers):
        position = (number % 40 - 20, -15 - number % 37, 1.5)
        deck += [f"HOUSE {number + 1}", "".join(f"{value:10.2f}" for value in position) + " 0.5" * lanes]
    return "\n".join(deck) + "\n"


def _measure_size(lanes: int, receivers: int) -> ResourceUse:
    with tempfile.TemporaryDirectory() as folder:
        deck = Path(folder, "deck.dat")
        deck.write_text(_deck(lanes, receivers))
        return measure([HICNOM, "snap", deck])


def main() -> None:
    for deck in sorted((ROOT / "examples").glob("snap*.dat")):
        runs = [measure([HICNOM, "snap", deck, "--format", form]) for form in ("text", "json", "csv")]
        report(f"{deck.name}: peak memory, any format", max(run.mebibytes for run in runs), "MiB", most=40)
    base = _measure_size(8, 40)
    for what, lanes, receivers in (("receivers", 8, 400), ("lanes", 80, 40)):
        larger = _measure_size(lanes, receivers)
        report(f"snap, ten times the {what}: time", larger.seconds / base.seconds, "x", most=10)
        report(f"snap, ten times the {what}: peak memory", larger.mebibytes, "MiB")


if __name__ == "__main__":
    main()
