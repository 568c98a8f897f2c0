"""Bytes to lines, however they were saved, and users' text made safe to print."""

import codecs
import re
from collections.abc import Callable, Sequence

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# CR CR LF is what a second conversion to DOS line ends leaves.
_LINE_ENDS = ("\r\r\n", "\r\n", "\r", "\u2028", "\u2029")
# Control characters, direction overrides, and code points that UTF-8 or XML cannot carry.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_PLAIN = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-")
    | dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000\u200b\ufeff\f", " ")
    | dict.fromkeys("\u201c\u201d\u201e", '"')
)


def decode(data: bytes) -> str:
    """Decode UTF-8, UTF-16 or UTF-32, else Windows-1252, less any byte-order mark and DOS end mark."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "")
    if not encoding:
        head = data[:400].rstrip(b"\0")
        even, odd = head[0::2].count(0), head[1::2].count(0)
        if max(even, odd) > len(head) // 4:
            encoding = "utf-16-be" if even > odd else "utf-16-le"
    if encoding:
        # DOS adds its end mark as one byte, whatever the encoding.
        text = (data.removesuffix(b"\x1a") if len(data) % 2 else data).decode(encoding, "replace")
    else:
        text = _decode_narrow(data.removeprefix(codecs.BOM_UTF8))
    body = text.rstrip("\x1a\0\r\n")
    tail = text[len(body) :].partition("\x1a")[0].replace("\0", "")
    return body.lstrip("\ufeff") + tail


def _decode_narrow(data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        text = data.decode("utf-8", "replace")
    # One stray byte must not garble every other letter of a UTF-8 file.
    stray = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - stray
    return text if sound > 2 * stray else data.decode("cp1252", "replace")


def with_line_feeds(text: str) -> str:
    """Return a text with every kind of line end turned into LF."""
    for ending in _LINE_ENDS:
        text = text.replace(ending, "\n")
    return text


def split_lines(text: str) -> list[str]:
    """Split at LF, CRLF or CR. A final line end adds no empty line."""
    lines = with_line_feeds(text).split("\n")
    if not lines[-1]:
        lines.pop()
    return lines


def plain(text: str) -> str:
    """Undo a word processor's minus signs, spaces and double quotes, keeping every column in place."""
    return text if text.isascii() and "\f" not in text else text.translate(_PLAIN)


def printable(text: str) -> str:
    """Spell out control characters, so that one line of users' text cannot drive a terminal."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text.replace("\t", " "))


def shorten(text: str, most: int = 40) -> str:
    return text if len(text) <= most else text[: most - 3] + "..."


def counted(count: int, noun: str) -> str:
    """Return "1 receiver" or "3 receivers"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: list[str], most: int = 8) -> str:
    """Join items with commas, giving only the number of those past the first few."""
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest


def capped(messages: Sequence[str], most: int, rest: Callable[[int], str]) -> list[str]:
    """Return the first messages and, if that leaves some out, what ``rest`` says of their number."""
    return [*messages[:most], rest(len(messages) - most)] if len(messages) > most else list(messages)


def json_text(value: object) -> str:
    """Return JSON in ASCII. A missing number must already be None: NaN is an error."""
    import json

    return json.dumps(value, allow_nan=False)
