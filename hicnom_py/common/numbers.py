"""Numbers as people type them: read exactly, or refused with the cause."""

import math
import re
from typing import NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.common.text import plain, shorten

NUMBER = re.compile(r"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eEdD][+-]?\d++)?", re.ASCII)
THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?", re.ASCII)
DECIMAL_COMMA = re.compile(r"[+-]?(?:\d++|[1-9]\d{0,2}(?:[. ]\d{3})+),\d++(?:[eE][+-]?\d++)?")
_EITHER_MARK = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234: a fraction, or over a thousand
_FRACTION = re.compile(r"[+-]?\d*+([.,])\d++(?:[eE][+-]?\d+)?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([,. '\u2019])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
# These three are looser. They only find the cause of a refusal, and no value is read by them.
_COMMA_INSIDE = re.compile(r"[+-]?\d++(?:\.\d{3})*,\d++(?:[eEdD][+-]?\d+)?", re.ASCII)
_SEPARATED = re.compile(r"[+-]?\d{1,3}(?:['\u2019_ .]\d{3})+(?:[.,]\d*)?", re.ASCII)
_LEADING_ZEROS = re.compile(r"(?<![\d.])[1-9]\d{0,2},0\d\d(?!\d)")
_COMMA_ADVICE = "write numbers with a decimal point and no thousands separator"


class Range(NamedTuple):
    """The values a number may take. With ``above``, ``low`` itself is excluded."""

    low: float = -1e9
    high: float = 1e9
    above: bool = False
    whole: bool = False

    def holds(self, value: float) -> bool:
        inside = (self.low < value if self.above else self.low <= value) and value <= self.high
        return inside and (not self.whole or value == int(value))

    def __str__(self) -> str:
        kind = "a whole number" if self.whole else "a number"
        low, high = f"{self.low:,.12g}", f"{self.high:,.12g}"
        return f"{kind} above {low} and at most {high}" if self.above else f"{kind} from {low} to {high}"


ANY = Range()
POSITIVE = Range(0, above=True)
NOT_NEGATIVE = Range(0)


def read_number(word: str, what: str, allowed: Range = ANY) -> float:
    """Read one number, with an E or D exponent if any. The error names ``what``, but no place."""
    word = plain(word).strip()
    if not NUMBER.fullmatch(word):
        found = f"'{shorten(word)}'{_diagnose(word)}" if word else "nothing"
        raise InputError(f"expected a number for {what}, found {found}")
    value = float(word.replace("D", "e").replace("d", "e")) + 0.0
    if not allowed.holds(value):
        cause = ""
        if not math.isfinite(value):
            cause = ", which is infinite"
        elif value < 0 <= allowed.low:
            cause = ", which is negative"
        elif value == 0:
            cause = "; it cannot be zero"
        elif value > allowed.high:
            cause = ", which is past the limit"
        raise InputError(f"expected {allowed} for {what}, found {shorten(word)}{cause}")
    return value


def with_decimal_point(word: str, decimal_mark: str, what: str = "") -> str:
    """Return a spreadsheet's number with a decimal point and no thousands separator. Other text is kept.

    ``decimal_mark`` is the one that the file uses, or "" if it does not show. Raise if the word could be
    read in two ways and that does not settle it.
    """
    if _EITHER_MARK.fullmatch(word):
        if word[-4] != decimal_mark:
            subject = f" for {what}" if what else ""
            raise InputError(
                f"expected a plain number{subject}, found '{word}', whose '{word[-4]}' may be a decimal "
                "mark or a thousands separator; write it without a separator, or with one more decimal"
            )
    elif DECIMAL_COMMA.fullmatch(word):
        word = re.sub("[. ]", "", word)
    elif grouped := _GROUPED.fullmatch(word):
        word = word.replace(grouped[1], "")
    return word.replace(",", ".") if _FRACTION.fullmatch(word) else word


def decimal_mark_in(word: str) -> str:
    """Return the decimal mark of a fraction that can be read only one way, or else ""."""
    found = _FRACTION.fullmatch(word)
    return found[1] if found and not _EITHER_MARK.fullmatch(word) else ""


def _diagnose(word: str) -> str:
    if word.lower().lstrip("+-") in ("nan", "inf", "infinity"):
        return " (NaN and infinity are not allowed)"
    if "o" in word.lower() and NUMBER.fullmatch(word.lower().replace("o", "0")):
        return " (a letter O for a zero?)"
    if _COMMA_INSIDE.fullmatch(word) or THOUSANDS.fullmatch(word):
        return f" ({comma_hint(word)})"
    if _SEPARATED.fullmatch(word):
        return " (a thousands separator? leave it out)"
    return ""


def comma_hint(text: str) -> str:
    """Say what a comma before a digit may have been meant as; "" if the text has none."""
    if not re.search(r",\d", text):
        return ""
    thousands = " or a thousands separator" if re.search(r"\d,\d{3}(?!\d)", text) else ""
    return f"a decimal comma{thousands}? {_COMMA_ADVICE}"


def surplus_hint(text: str) -> str:
    """Return the likely cause of too many numbers on a line, ready to follow a message."""
    if hint := comma_hint(text):
        return f" ({hint})"
    if re.search(r"(?<![\d.])\d{1,3} \d{3}(?!\d)", text):
        return " (is a space used as a thousands separator?)"
    return ""


def split_numbers(text: str) -> list[str]:
    """Split at commas, semicolons and spaces. An empty field stays, as "", unless it is at the end."""
    if "," not in text and ";" not in text:
        return text.split()
    text = text.strip().rstrip(",; \t")
    return re.split(r"\s*+[,;]\s*+|\s++", text) if text else []


def refuse_doubtful_commas(text: str) -> None:
    """Raise if a comma in a list of numbers could be part of a number rather than a separator.

    That is so in ``1,050``, and wherever something else also separates the numbers: ``12,5 100 4``.
    """
    if "," not in text:
        return
    doubtful = [found[0] for found in _LEADING_ZEROS.finditer(text)]
    words = re.split(r",?[\s;]++", text.strip().rstrip(",; \t"))
    if len(words) > 1:
        doubtful += [word for word in words if _COMMA_INSIDE.fullmatch(word) or THOUSANDS.fullmatch(word)]
        if re.search(r"[\d.]\s++[-+.\d]", text):
            doubtful += re.findall(r"(?<=\s)-?,\d++", text)
    if doubtful:
        word = shorten(doubtful[0])
        raise InputError(
            f"expected plain numbers, found '{word}' ({comma_hint(word)}; "
            "if the comma separates two numbers, put a space after it)"
        )
