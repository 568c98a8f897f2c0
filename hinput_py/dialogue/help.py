"""The tables and drawings that ``?`` and --list-equipment print. All fit 80 columns, and help 24 lines."""

import textwrap
from collections.abc import Iterator, Sequence

from hicnom_py.common.text import listed, printable, shorten
from hicnom_py.equipment.catalogue import Catalogue, SourceType, TypeGeometry
from hicnom_py.equipment.models import CAUTIONS, Machine, Model
from hicnom_py.equipment.vibration import fta_row
from hinput_py.job.options import Units

_GEOMETRIES: dict[TypeGeometry, str] = {
    "point": "At a point",
    "hauling": "On a haul road",
    "area": "Over an area",
    "choice": "At a point, along a line or over an area",
}

_TABLES = ("FTA ", "RCNM ")
_NOMINAL = "Nominal is a typical level from the literature, not one measured on site."
_MOST_LINES = 19  # with the hint, the prompt, the answer and the toolbar, that fills 24

_OTHER_ANSWERS = (
    "Or a word such as dozer. Notes: NAME=Dig COUNT=2 CLASS= GROUP=. Or: RUN; SAVE;",
    "CHANGE, COPY, DELETE, MOVE name; ADD; PHASE; LIMIT 60; SET KEY=x; CONFIRM topic",
)
_LOOPS = r"""
Traffic comes from the left, branches at B and stops at S, your last point.
1 loop on arrival      3 loop on departure    5 stop halfway round
       .-->--.         ==B--->--S--.                 .-->--.
      /       \           \         \         ==B---<       S
     /        /            \        /                `--<--'
==B-'---<--S-'              `--<---'
2 the mirror of 1      4 the mirror of 3      6 the mirror of 5
==B-.---<--S-.              .--<---.                 .--<--.
     \        \            /        \         ==B---<       S
      \       /           /         /                `-->--'
       `-->--'         ==B--->--S--'
7 straight in and out: ==B--<->--S, where B is your last point but one
0 one-way traffic along the line, with no loop
Types 1, 3 and 5 turn clockwise. Types 1-6 need a last segment at least 2.5
radii long. Types 0 and 7 ignore the radius: type 0,0 or 7,0.
"""


def paragraph(text: str, indent: str = "") -> str:
    return textwrap.fill(text, 79, subsequent_indent=indent, break_on_hyphens=False)


def loops() -> str:
    return _LOOPS.strip("\n")


def source_types(catalogue: Catalogue) -> str:
    lines: list[str] = []
    for geometry, heading in _GEOMETRIES.items():
        names = [kind.name for kind in catalogue.types.values() if kind.geometry == geometry]
        if geometry in ("hauling", "area"):  # these are few, and so go on from the line before
            heading = f"{lines.pop()}. {heading}"
        lines += _names(f"{heading}:", [name for name in names if not name.startswith(_TABLES)], "")
        for table in _TABLES:
            short = [name.removeprefix(table) for name in names if name.startswith(table)]
            lines += _names(f"  or {table}and one of:", short, "  ")
    room = _MOST_LINES - len(_OTHER_ANSWERS) - 1  # the toolbar has a line more here
    if len(lines) > room:
        lines[room - 1 :] = ["  and more, which hinput --list-equipment prints"]
    return "\n".join([*lines, *_OTHER_ANSWERS])


def _names(heading: str, names: list[str], indent: str) -> list[str]:
    # A type's own spaces are hidden while the lines are filled, so that no name is broken.
    text = ", ".join(name.replace(" ", "\0") for name in names)
    return paragraph(f"{heading} {text}", f"  {indent}").replace("\0", " ").splitlines() if names else []


def offers(found: Sequence[tuple[SourceType, int]]) -> str:
    """Return the models that a word could mean, with their levels and whether they haul."""
    lines = []
    for kind, number in found:
        model, hauls = kind.models[number], "yes" if kind.geometry == "hauling" else "no"
        text = shorten(printable(model.description), 32)
        gap = "" if len(kind.name) <= 27 else "\n" + " " * 29
        lines += f"  {kind.name:<27}{gap}{number:>3}{_dba(model):>7.4g}  {hauls:<6} {text}".rstrip().split(
            "\n"
        )
    if len(lines) > _MOST_LINES - 1:
        lines[_MOST_LINES - 2 :] = ["  and more; add a word, or see hinput --list-equipment"]
    return "\n".join([f"  {'Type':<25}Model{'dBA':>7}  Hauls  Description", *lines])


def _dba(model: Model) -> float:
    return model.lmax_dba if isinstance(model, Machine) else model.level_dba


def model_numbers(kind: SourceType) -> str:
    """Return "1 to 5" or "1, 2, 10"."""
    numbers = sorted(kind.models)
    if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"{numbers[0]} to {numbers[-1]}"
    return shorten(", ".join(map(str, numbers)))


def models(kind: SourceType, new_models: Sequence[Model], units: Units, catalogue: Catalogue) -> str:
    numbered = sorted(kind.models.items()) + [(-k, model) for k, model in enumerate(new_models[::-1], 1)]
    second = f"At {units.speed}" if kind.geometry == "hauling" else "Delta"
    lines = [f"Model  {shorten(kind.name, 34):<34}{'dBA':>6}{second:>9}{units.volume:>7}  Reading"]
    for number, model in numbered:
        if isinstance(model, Machine):
            figures = f"{model.lmax_dba:>6g}{model.delta_db:>9.3g}"
        else:
            figures = f"{model.level_dba:>6g}{model.reference_mph / units.mph:>9.3g}"
        load = f"{model.capacity_yd3 / units.cubic_yards:.3g}" if model.capacity_yd3 else "-"
        text = shorten(printable(model.description), 34) if number > 0 else "a new model of yours"
        lines.append(
            f"{number:>5}  {text:<34}{figures}{load:>7}  {shorten(printable(model.reading), 12)}".rstrip()
        )
    notes = [f"Model {number}: {model.remark}." for number, model in numbered if model.remark]
    others = dict.fromkeys(other.name for other, _ in catalogue.offers(kind.name) if other is not kind)
    notes += [" ".join(_terms([model for _, model in numbered]))]
    classes = dict.fromkeys(model.source_class for _, model in numbered if model.source_class)
    notes[-1] += f" Class: {listed(list(classes))}." if classes else ""
    notes += _vibration(kind)
    notes += [f"Like types: {listed(list(others), 5)}."] if others else []
    below = [
        f"{0:>5}  define a new model",
        *"\n".join(paragraph(printable(note)) for note in notes).split("\n"),
    ]
    return "\n".join(lines + below)


def _vibration(kind: SourceType) -> Iterator[str]:
    """Yield a sentence for each set of models that have the same figures."""
    alike: dict[str, list[str]] = {}
    for number, model in sorted(kind.models.items()):
        if figures := _vibration_figures(kind, model):
            alike.setdefault(figures, []).append(str(number))
    for figures, numbers in alike.items():
        which = "" if len(numbers) == len(kind.models) else f" of model {listed(numbers)}"
        yield f"Vibration{which} at 25 ft: {figures}."


def _vibration_figures(kind: SourceType, model: Model) -> str:
    pairs = (model.ppv_in_s, "in/s"), (model.lv_vdb, "VdB")
    figures = [f"{figure:g} {unit}" for figure, unit in pairs if figure is not None]
    row = fta_row(model.ppv_in_s, model.lv_vdb, kind.name)
    return ", ".join([*figures, f"FTA's {row.lower()}"] if row else figures)


def _terms(shown: Sequence[Model]) -> Iterator[str]:
    yield "Levels are at full power, 50 ft (15.24 m) away."
    if any(isinstance(model, Machine) for model in shown):
        yield "Delta is the dB by which a work cycle averages less: full power 40 % of the time gives 3.98."
    if any(isinstance(model, Machine) and model.is_average for model in shown):
        yield "A level that was given as an average has no Lmax."
    if any(model.description.startswith("Nominal") for model in shown):
        yield _NOMINAL
    if any(model.description.endswith("specified") for model in shown):
        yield "A specified level is a contract's limit, not a measurement."


def catalogue_listing(catalogue: Catalogue) -> Iterator[str]:
    for title, rows in catalogue.files.items():
        yield printable(title)
        yield f"  {'Type':<21}{'Model':>5}{'dBA':>6} {'Reading':<12}Description"
        for kind, number in rows:
            model = kind.models[number]
            figures = f"{number:>2} {_dba(model):>5g}"
            yield printable(f"  {kind.name:<23} {figures} {model.reading:<11} {model.description}")
            if model.remark:
                yield paragraph(printable(f"      ({model.remark})"), " " * 6)
            if vibration := _vibration_figures(kind, model):
                yield paragraph(f"      (vibration at 25 ft: {vibration})", " " * 6)
        yield ""
    yield "Levels are at full power, 50 ft (15.24 m) away."
    yield _NOMINAL
    yield f"These readings bring a caution: {', '.join(CAUTIONS)}."
