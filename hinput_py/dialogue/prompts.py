"""What the dialogue hands to whoever answers it, and how a list of numbers is collected."""

from collections.abc import Callable, Generator, Sequence
from typing import NamedTuple, TypeVar

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import (
    ANY,
    Range,
    comma_hint,
    read_number,
    refuse_doubtful_commas,
    split_numbers,
    surplus_hint,
)
from hicnom_py.common.text import counted, plain, shorten
from hicnom_py.task.assumptions import Assumption
from hinput_py.job.model import Job

Old = Sequence[Sequence[float]]
_LONGEST_OFFER = 300


class Prompt(NamedTuple):
    """A request for one line. Only ``text`` is from 1981; the rest is for the toolbar, ``?`` and LIST."""

    text: str
    label: str  # what LIST calls the answer
    hint: str  # what is wanted, and in what unit
    help: Callable[[], str]
    after_blank_line: bool = False
    starts_group: bool = False  # LIST starts a new line here
    continued: bool = False  # a list goes on, so the text is not printed again
    numeric: bool = False
    free_text: bool = False  # any word may be meant as the answer, BACK and LIST too
    choices: Sequence[str] = ()
    related: Callable[[str], Sequence[str]] | None = None  # the choices that other words could mean
    knows: Callable[[str], bool] | None = None  # for a source type: false if it would be asked again
    offer: str | None = None  # the old answer, which an empty one keeps
    review: Callable[[], str] | None = None  # what LIST shows from here on, if not the answers ("" for those)

    @property
    def printed(self) -> str:
        if self.continued:
            return ""
        return f"\n{self.text}\n" if self.after_blank_line else f"{self.text}\n"


class Remark(NamedTuple):
    """Something to tell the user: a warning, or else what was derived from the answers."""

    text: str
    warning: bool = True
    table: str = ""  # lines to show below it, as they stand
    news: bool = False  # what an editing word did, which is said even if the answers are piped
    run: Job | None = None  # a job whose levels are to be shown; the answer that asked for them is not kept
    assumptions: tuple[Assumption, ...] = ()  # what was taken for granted, which the job is to keep


class Field(NamedTuple):
    name: str
    allowed: Range = ANY
    read: Callable[[str, str, Range], float] = read_number  # another takes forms such as 40%


_Result = TypeVar("_Result")
# A step of the dialogue. It is sent a line for each Prompt, and raises InputError if the line will not do.
Asking = Generator[Prompt | Remark, str, _Result]


def gathering(asking: Asking[_Result], assumptions: list[Assumption]) -> Asking[_Result]:
    """Ask as usual, and move the assumptions of any remarks into a list."""
    try:
        step = next(asking)
        while True:
            if isinstance(step, Remark):
                assumptions += step.assumptions
                step = step._replace(assumptions=())
            step = asking.send((yield step))
    except StopIteration as end:
        return end.value


def ask_rows(
    prompt: Prompt,
    fields: Sequence[Field],
    rows: int = 1,
    noun: str = "",
    numbers_in: Callable[[str, int], str] | None = None,
    old: Old = (),
    drawn: Callable[[str, int], Asking[Old]] | None = None,
) -> Asking[list[tuple[float, ...]]]:
    """Collect ``rows`` rows of numbers, however they are spread over lines. ``noun`` names a row.

    ``numbers_in`` is given each line and how many numbers came before it, and takes out any notes.
    An empty first line keeps the ``old`` rows, as far as they go. Further down, it keeps one.
    ``drawn`` is given a line that starts with @, and how many rows came before it, and returns its rows.
    """
    width, wanted = len(fields), rows * len(fields)
    values: list[float] = []

    def name(index: int) -> str:
        return fields[index % width].name + (f" of {noun} {index // width + 1:,}" if noun else "")

    while (start := len(values)) < wanted:
        row = f"{noun.capitalize()} {start // width + 1:,} of {rows:,}: " if noun else ""
        rest = f" (next: {fields[start % width].name})" if start % width else ""
        kept = () if start % width else old[start // width : start // width + 1] if start else old[:rows]
        offer = shorten(" / ".join(map(typed_row, kept)), _LONGEST_OFFER) if kept else None
        line = yield prompt._replace(
            hint=row + prompt.hint + rest, continued=start > 0, numeric=True, offer=offer
        )
        if kept and not line:
            values += (value for each in kept for value in each)
            continue
        if drawn and line.startswith("@") and not start % width:
            found = yield from drawn(line, start // width)
            if len(found) > (room := rows - start // width):
                raise InputError(
                    f"expected at most {counted(room, noun)}, found {len(found):,} in {shorten(line)}"
                )
            values += (value for each in found for value in each)
            continue
        line = plain(numbers_in(line, start) if numbers_in else line)
        refuse_doubtful_commas(line)
        words = split_numbers(line)
        for index, word in zip(range(start, wanted), words, strict=False):
            field = fields[index % width]
            values.append(field.read(word, name(index), field.allowed))
        if start + len(words) > wanted:
            due = counted(wanted - start, "more number" if start else "number")
            raise InputError(f"expected {due}, found {len(words):,}{surplus_hint(line)}")
        if len(values) % width and len(words) > width - start % width and (hint := comma_hint(line)):
            yield Remark(
                f"'{shorten(line)}' is read as {len(words)} numbers and ends with {name(len(values) - 1)} "
                f"(if that is wrong: {hint})"
            )
    return [tuple(values[start : start + width]) for start in range(0, wanted, width)]


def typed_row(row: Sequence[float]) -> str:
    return ", ".join(f"{value:z.12g}" for value in row)


def ask_numbers(
    prompt: Prompt, *fields: Field, old: Sequence[float] | None = None
) -> Asking[tuple[float, ...]]:
    return (yield from ask_rows(prompt, fields, old=[old] if old else ()))[0]


def ask_whole(
    prompt: Prompt, name: str, low: float = ANY.low, high: float = ANY.high, old: int | None = None
) -> Asking[int]:
    field = Field(name, Range(low, high, whole=True))
    return int((yield from ask_numbers(prompt, field, old=None if old is None else [old]))[0])
