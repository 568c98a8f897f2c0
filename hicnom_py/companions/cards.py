"""The fixed-column card reader of the companion models.

A layout is a sequence of fields. Columns outside every field must be blank, and a number that may have
slipped across a field's edge is refused, so a shifted card is not read as other numbers.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import FileName, display_name, find_file
from hicnom_py.common.numbers import ANY, Range, read_number
from hicnom_py.common.reading import read_text
from hicnom_py.common.text import plain, shorten, split_lines, with_line_feeds

# Two characters that could belong to one number.
_RUN_ON = re.compile(r"[-+.\d][.\d]")


class CardField(NamedTuple):
    """Columns ``first`` to ``last``, counted from 1. With ``allowed=None`` they hold text."""

    name: str
    first: int
    last: int
    allowed: Range | None = ANY


def run_of(names: Sequence[str], first: int, width: int, allowed: Range = ANY) -> tuple[CardField, ...]:
    """Return fields of equal width, side by side."""
    return tuple(
        CardField(name, first + k * width, first + (k + 1) * width - 1, allowed)
        for k, name in enumerate(names)
    )


class Card(NamedTuple):
    file: str
    line: int
    image: str
    unended: bool = False  # the file stops here, without a line end

    def error(self, problem: str, field: CardField | None = None) -> InputError:
        columns = ""
        if field:
            single = field.first == field.last
            columns = f"column {field.first}" if single else f"columns {field.first}-{field.last}"
        return InputError(problem, file=self.file, line=self.line, columns=columns, text=self.image)

    def warning(self, doubt: str) -> str:
        return f"{self.file}, line {self.line}: {doubt}"

    def text(self, field: CardField) -> str:
        """Return a field as typed, less the blanks round it."""
        return self.image[field.first - 1 : field.last].strip()

    def numbers(self, layout: Sequence[CardField]) -> list[float]:
        """Check the whole card against a layout, and return its numeric fields in order. Blank is 0."""
        image = plain(self.image).rstrip()
        if "\t" in image:
            column = image.index("\t") + 1
            problem = "expected spaces, found a tab, which leaves the columns in doubt"
            raise self.error(problem, CardField("", column, column))
        if self.unended:
            self._refuse_cut(layout)
        values = [self._number(image, field, field.allowed) for field in layout if field.allowed]
        end = 0
        for field in [*sorted(layout, key=lambda field: field.first), CardField("", len(image) + 1, 0)]:
            if stray := image[end : field.first - 1].strip():
                problem = f"expected blanks, found '{shorten(stray)}' (is a number out of its columns?)"
                raise self.error(problem, CardField("", end + 1, field.first - 1))
            end = max(end, field.last)
        return values

    def _refuse_cut(self, layout: Sequence[CardField]) -> None:
        """Raise if the file stops part of the way through a right-justified number."""
        for field in layout:
            cell = self.image[field.first - 1 :]
            if field.allowed and len(self.image) < field.last and cell[:1] == " " and cell[-1] != " ":
                problem = (
                    f"expected {field.name} to reach column {field.last}, found the end of the file "
                    "(is the deck cut short? If it is whole, press Enter after its last line)"
                )
                raise self.error(problem, field)

    def _number(self, image: str, field: CardField, allowed: Range) -> float:
        cell = image[field.first - 1 : field.last].ljust(field.last - field.first + 1)
        word = cell.strip()
        if not word:
            if not allowed.holds(0):
                raise self.error(f"expected {allowed} for {field.name}, found blanks", field)
            return 0.0
        shifted = "is a number out of its columns?"
        if " " in word:
            raise self.error(f"expected one number for {field.name}, found '{word}' ({shifted})", field)
        try:
            value = read_number(word, field.name, allowed)
        except InputError as error:
            raise self.error(error.problem, field) from None
        if cell[-1] == " ":
            # FORTRAN reads the trailing blanks of such a number as zeros.
            if "." not in word:
                problem = f"expected {field.name} to end in column {field.last}, found '{cell}' ({shifted})"
                raise self.error(problem, field)
            before = image[: field.first - 1].rpartition(" ")[2]
            if before and cell[0] != " " and _RUN_ON.fullmatch(before[-1] + cell[0]):
                problem = f"expected {field.name} inside its columns, found '{before}{word}' across the edge"
                raise self.error(problem, field)
        return value


class Deck:
    """The cards of a file, taken one at a time. Blank lines are cards too, except at the end."""

    def __init__(self, text: str, file: str) -> None:
        self.file = file
        self._images = split_lines(text)
        self.unended = not text.endswith(("\n", "\r"))
        self.size = len(self._images)
        self._taken = 0
        body = with_line_feeds(text).rstrip()
        self._last = body.count("\n") + 1 if body else 0

    @classmethod
    def read(cls, name: FileName) -> "Deck":
        found = find_file(name)
        return cls(read_text(found), display_name(found))

    @property
    def finished(self) -> bool:
        """Whether only blank lines are left."""
        return self._taken >= self._last

    def peek(self, what: str) -> Card:
        """Return the next card without taking it. ``what`` names it if the deck is cut short."""
        if self._taken >= len(self._images):
            problem = f"expected {what}, found the end of the file (is the deck cut short?)"
            raise InputError(problem, file=self.file, line=self._taken + 1)
        line = self._taken + 1
        return Card(self.file, line, self._images[line - 1], self.unended and line == len(self._images))

    def take(self, what: str) -> Card:
        card = self.peek(what)
        self._taken += 1
        return card
