"""The label placer. Expected places follow from the boxes that each test draws."""

import pytest
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from hicnom_py.output.figures.labels import Placer, Spot, box_round


def square(x):
    return box_round((x, 0), 1, 1)


def test_the_first_free_place_is_taken_and_a_box_may_touch_another():
    placer = Placer([square(-1)])
    assert [placer.choose([0, 1, 2, 3], square) for _ in range(3)] == [1, 3, None]


def test_a_label_with_no_place_takes_no_room():
    placer = Placer([square(0)])
    assert placer.choose([1], square) is None
    assert placer.choose([], square, insist=True) is None
    assert placer.choose([2], square) == 2


def test_insisting_takes_the_first_of_the_least_crowded():
    placer = Placer(map(square, [0, 0, 10, 20]))
    assert placer.choose([0, 10, 20], square, insist=True) == 10
    assert placer.clashes(square(10)) == 2


def test_crossing_the_frame_is_worse_than_covering_a_label():
    placer = Placer([square(0)], frame=Bbox.from_extents(-5, -5, 5, 5))
    assert placer.choose([5, 0], square, insist=True) == 0


@pytest.mark.parametrize(("insist", "written"), [(False, "ab"), (True, "abc")])
def test_labels_of_one_point_go_to_either_side(insist, written):
    axes = Figure().add_subplot()
    axes.figure.draw_without_rendering()
    placer = Placer()
    for text in "abc":
        placer.write(axes, text, (0.5, 0.5), [Spot(4, 0), Spot(-4, 0)], insist=insist)
    assert "".join(label.get_text() for label in axes.texts) == written
    right, left = (label.get_window_extent() for label in axes.texts[:2])
    assert left.xmax < axes.transData.transform((0.5, 0.5))[0] < right.xmin
