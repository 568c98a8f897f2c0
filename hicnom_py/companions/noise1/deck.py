"""Reading a deck into a study."""

import math
from collections.abc import Iterable
from itertools import islice, pairwise

from hicnom_py.common.errors import InputError
from hicnom_py.companions.cards import Card, Deck
from hicnom_py.companions.noise1 import layout
from hicnom_py.companions.noise1.cards import CardGroups
from hicnom_py.companions.noise1.model import (
    MOST_POINTS,
    MOST_ROAD_POINTS,
    MOST_SECTORS,
    NO_TRAFFIC,
    SAME_POINT_FT,
    Contouring,
    Frame,
    Paper,
    Point,
    Road,
    Sector,
    Study,
    Traffic,
    bounds_of,
)

# Each road's map points, by sequence number and place on the card. A dropped road has none.
_Centrelines = dict[int, dict[tuple[int, int], Point]]
_SLOWEST_MPH = 0.01
_GAPS_LISTED = 200  # the original's limit on roads


def read_study(deck: Deck, road_deck: Deck | None = None) -> Study:
    """Read a deck. ``road_deck`` holds the type 5 cards if card 0 says they are kept apart."""
    cards = CardGroups(deck)
    _check_road_source(cards.single("0", "start"), apart=road_deck is not None)
    title = cards.title()
    plotter_card = cards.single("2", "plotter options")
    rows, columns, x0, y0 = cards.single("3", "mesh").numbers(layout.MESH)
    *settings, xp, yp, scale, angle, xt, yt = cards.single("4", "plot").numbers(layout.PLOT)
    frame = Frame((x0, y0), angle)

    centrelines = (
        _centrelines(cards, cards.group("5", "road"))
        if road_deck is None
        else _centrelines_apart(cards, road_deck)
    )
    traffic = _traffic(cards)
    if road_deck is not None and not traffic and cards.peek("a boundary card").text(layout.TYPE) == "6":
        # Traffic joins the first group when the roads are apart, but a /* left before it does no harm.
        traffic = _traffic(cards)
    boundaries = _boundaries(cards, frame)
    _correct(cards, centrelines)
    roads = {
        number: Road([frame.from_map(point) for point in points.values()], traffic.get(number, NO_TRAFFIC))
        for number, points in sorted(centrelines.items())
        if points
    }
    cards.warnings += _missing_data(roads, traffic, centrelines)
    sectors = _sectors(cards, Contouring(*map(int, settings)), int(rows * columns))
    cards.finish()
    return Study(
        title=title,
        plotter_card=plotter_card,
        mesh_rows=int(rows),
        mesh_columns=int(columns),
        frame=frame,
        paper=Paper((xp, yp), scale, (xt, yt)),
        roads=roads,
        boundaries=boundaries,
        sectors=sectors,
        echo=cards.echo,
        warnings=cards.warnings,
    )


def _check_road_source(card: Card, *, apart: bool) -> None:
    (source,) = card.numbers(layout.START)
    if source not in (1, 5):
        problem = f"expected 5 (the road cards follow) or 1 (they are in a separate file), found {source:g}"
    elif source == 1 and not apart:
        problem = "1 says the road cards are in a separate file; name it with --roads FILE"
    elif source == 5 and apart:
        problem = "expected 1 to go with --roads, found 5, which says the road cards are in this deck"
    else:
        return
    raise card.error(problem, layout.ROAD_SOURCE)


def _centrelines_apart(cards: CardGroups, road_deck: Deck) -> _Centrelines:
    """Sort the cards by road and sequence, as the report's job did before it ran the program."""
    road_cards = CardGroups(road_deck)
    found = list(islice(road_cards.group("5", "road", open_ended=True), MOST_ROAD_POINTS + 1))
    found.sort(key=lambda card: card.numbers(layout.CENTRELINE)[1::-1])
    centrelines = _centrelines(road_cards, road_cards.echoed_again(found))
    road_cards.finish()
    if not centrelines:
        raise InputError("expected road cards (type 5), found none", file=road_deck.file, line=1)
    cards.echo += road_cards.echo
    cards.warnings += road_cards.warnings
    return centrelines


def _centrelines(cards: CardGroups, road_cards: Iterable[Card]) -> _Centrelines:
    roads: _Centrelines = {}
    due: dict[int, int] = {}
    count = 0
    for card in road_cards:
        *numbers, x1, y1, _, x2, y2, _ = card.numbers(layout.CENTRELINE)
        sequence, road = map(int, numbers)
        count += 2 if x2 else 1
        if count > MOST_ROAD_POINTS:
            raise card.error(f"expected no more than the limit of {MOST_ROAD_POINTS:,} road points")
        expected = due.get(road, 1)
        due[road] = sequence + 1
        if sequence != expected:
            cards.flag(card, f"expected sequence number {expected}, found {sequence}; road {road} is dropped")
            roads[road] = {}
        elif road not in roads or roads[road]:
            points = roads.setdefault(road, {})
            points[sequence, 1] = (x1, y1)
            if x2:
                points[sequence, 2] = (x2, y2)
            elif y2:
                cards.warn(card, f"a second X of 0 means no second point, so its Y of {y2:.10g} is ignored")
    return roads


def _traffic(cards: CardGroups) -> dict[int, Traffic]:
    found: dict[int, Traffic] = {}
    for card in cards.group("6", "traffic"):
        number, _, *values = card.numbers(layout.TRAFFIC)
        road, traffic = int(number), Traffic(*values)
        speeds = (traffic.truck_mph, traffic.car_mph)
        for field, speed in zip(layout.SPEEDS, speeds, strict=True):
            if 0 < speed < _SLOWEST_MPH:
                problem = f"expected 0 or at least {_SLOWEST_MPH} for {field.name}, found {speed:g}"
                raise card.error(problem, field)
        if found.setdefault(road, traffic) != traffic:
            raise card.error(f"expected one traffic card for road {road}, found a second that differs")
        if traffic.flow_per_hour and not all(speeds):
            cards.warn(card, f"road {road} has traffic but is silent, because one of its speeds is 0")
    return found


def _boundaries(cards: CardGroups, frame: Frame) -> dict[int, tuple[Point, Point]]:
    found: dict[int, tuple[Point, Point]] = {}
    for card in cards.group("7", "boundary"):
        number, x1, y1, _, x2, y2, _ = card.numbers(layout.BOUNDARY)
        ends = frame.from_map((x1, y1)), frame.from_map((x2, y2))
        if math.dist(*ends) <= SAME_POINT_FT:
            raise card.error(f"expected two different ends for boundary {number:g}, found one point")
        if found.setdefault(int(number), ends) != ends:
            raise card.error(f"expected one card for boundary {number:g}, found a second that differs")
    return found


def _correct(cards: CardGroups, centrelines: _Centrelines) -> None:
    for card in cards.group("", "correction"):
        if card.text(layout.TYPE) == "8" and " " in card.image[:5]:
            problem = "expected a correction or the /* that closes them even if there are none, found type 8"
            raise card.error(problem, layout.TYPE)
        *numbers, x, y, _ = card.numbers(layout.CORRECTION)
        road, sequence, place = map(int, numbers)
        if not centrelines.get(road):
            cards.flag(card, f"the correction is ignored: there is no road {road}")
        elif (sequence, place) not in centrelines[road]:
            cards.flag(
                card, f"the correction is ignored: road {road} has no point {place} on card {sequence}"
            )
        else:
            centrelines[road][sequence, place] = (x, y)


def _missing_data(roads: dict[int, Road], traffic: dict[int, Traffic], named: Iterable[int]) -> list[str]:
    messages = []
    absent = {*traffic, *named} - roads.keys()
    for before, after in pairwise([0, *roads]):
        absent.update(range(before + 1, min(after, _GAPS_LISTED + 1)))
        if (first := max(before, _GAPS_LISTED) + 1) < after:
            rest = f", and so is that of each up to {after - 1}" if first < after - 1 else ""
            messages.append((first, f"HIGHWAY DATA FOR SEGMENT {first} IS MISSING{rest}"))
            absent.difference_update(range(first, after))
    messages += [(number, f"HIGHWAY DATA FOR SEGMENT {number} IS MISSING") for number in absent]
    for number, road in roads.items():
        if number not in traffic:
            messages.append((number, f"TRAFFIC DATA FOR SEGMENT {number} IS MISSING"))
        x0, y0, x1, y1 = bounds_of(road.points)
        if max(x1 - x0, y1 - y0) <= SAME_POINT_FT:
            messages.append((number, f"road {number} has only one point, so it is silent"))
    return [message for _, message in sorted(messages)]


def _sectors(cards: CardGroups, usual: Contouring, mesh_cells: int) -> list[Sector]:
    sectors: list[Sector] = []
    seen = set()
    for card in cards.group("8", "sector"):
        neighbours, number, rows, columns, *sides = map(int, card.numbers(layout.SECTOR))
        while sides and not sides[-1]:
            sides.pop()
        if 0 in sides:
            problem = "expected a road or a boundary, found none, though more sides follow"
            raise card.error(problem, layout.SIDES[sides.index(0)])
        if number in seen:
            cards.warn(card, f"there is already a sector {number}; both are listed under that number")
        seen.add(number)
        sectors.append(Sector(number, sides, Contouring(rows, columns, neighbours) if rows else usual, card))
        if len(sectors) > MOST_SECTORS:
            raise card.error(f"expected no more than the limit of {MOST_SECTORS:,} sectors")
        if (cells := len(sectors) * mesh_cells) > MOST_POINTS:
            problem = f"expected no more than the limit of {MOST_POINTS:,} mesh cells in all, found {cells:,}"
            raise card.error(f"{problem} by this sector; use fewer mesh rows and columns on card 3")
    if not sectors:
        cards.warnings.append(
            f"{cards.deck.file}: there are no sector cards (type 8), so there are no levels"
        )
    return sectors
