"""The critical element table: Table 5, and the rules that its example does not reach."""

import json

from pytest import approx

from tests.companions.nchrp174.decks import AUTOS, EXAMPLE, ROAD, TRUCKS, deck, receiver, traffic
from tests.support import published_rows


def table(hicnom, text, *flags):
    out = hicnom("nchrp174", "-", "--format=json", *flags, stdin=text).out
    return json.loads(out)["blocks"][0]["critical_elements"]


def test_table_5(hicnom):
    found = table(hicnom, EXAMPLE.read_text(), "--carry-over")
    # The table leaves a gap here, though Figure 43 lists the stretch.
    assert found.pop(2)["start"][0] == approx(1250, abs=1)
    for ours, row in zip(found, published_rows("nchrp174/table5_critical_elements.csv"), strict=True):
        ends = [float(row[f"{axis}{end}_ft"]) for end in "12" for axis in "xyz"]
        assert ours["start"] + ours["end"] == approx(ends, abs=1)
        assert (ours["roadway"], ours["element"]) == (int(row["roadway"]), int(row["element"]))
        assert ours["total_db"] == approx(float(row["total_db"]), abs=0.5)
        assert 0 <= ours["design_db"] - round(ours["total_db"], 1) < 1
        # Row 12 is printed with receiver 40, but by Figure 43 receiver 48 needs more.
        assert ours["receiver"] == (48 if row["problem_element"] == "12" else int(row["receiver"]))


def test_the_table_follows_the_design_evaluation(hicnom):
    out = hicnom("nchrp174", EXAMPLE).out
    rows = [" ".join(line.split()) for line in out.partition("Receiver 48")[2].splitlines()]
    assert "1 2 right 1906 0 137 2000 0 140 32 exhaust 0.0 14.0 14.0 14" in rows


def test_each_side_of_the_road_has_its_own_wall(hicnom):
    homes = [receiver(0, y, 0, 5, 1, 60, number=k) for k, y in enumerate((-50, 0, 250), 1)]
    found = table(hicnom, deck(ROAD, AUTOS, TRUCKS, *homes))
    assert {(each["side"], each["receiver"]) for each in found} == {("right", 2), ("left", 3)}


def test_tires_govern_where_they_lead_by_3_db_or_are_alone(hicnom):
    def sources(*flows, design=55):
        return {each["source"] for each in table(hicnom, deck(ROAD, *flows, receiver(0, 0, 0, 5, 1, design)))}

    # The automobiles give 60.66 dBA. 100 heavy trucks give 67.69, so 11 are 2.6 dB below them, and 9 are 3.4.
    assert sources(AUTOS, traffic(3, 11, 50)) == {"exhaust"}
    assert sources(AUTOS, traffic(3, 9, 50)) == sources(AUTOS) == {"tire"}
    assert sources(AUTOS, design=80) == set()
