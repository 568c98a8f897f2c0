"""The work at its nearest, for maps and for wall design."""

import numpy as np
import pytest

from hicnom_py import compute_levels
from hicnom_py.acoustics.contract import engine_for
from hicnom_py.acoustics.nearest import placed_engine
from tests.sites import area, machine, site, wall


@pytest.mark.parametrize("method", ["corrected", "iso9613"])
@pytest.mark.parametrize("others", [(), (machine(300, 0, 5),)])
def test_a_maps_nodes_have_the_levels_of_receivers(method, others):
    nodes = [(0, 150, 5), (-200, 40, 5), (0, 0, 6)]  # the last is inside the area
    things = area((-100, 0, 6, 40), (100, 0, 6, 40)), wall((-50, 70, 12), (50, 70, 12), ground=0), *others
    task = site(nodes[:2], *things, method=method, placement="nearest")
    levels = 10 * np.log10(placed_engine(task, method).map_totals(np.array(nodes, float)))
    assert levels[:2] == pytest.approx(compute_levels(task).leq, abs=0.05)
    assert np.isnan(levels[2])
    assert np.isnan(engine_for(task, method).map_totals(np.array(nodes, float))[2])
