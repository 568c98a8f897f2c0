"""Fonts for the letters that matplotlib's own lacks. Importing this module imports matplotlib."""

from collections.abc import Iterator
from contextlib import suppress

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text


def fit_fonts(figure: Figure) -> list[str]:
    """Give each text the installed fonts that its letters need. Return the texts that still lack some."""
    lacking = {
        text: letters
        for text in figure.findobj(Text)
        if text.get_visible()
        and not text.get_text().isascii()
        and (letters := _not_in(text.get_fontproperties(), set(text.get_text())))
    }
    for family, file in _installed() if lacking else ():
        if not (wanted := set().union(*lacking.values())):
            break
        if not _held(file, wanted):
            continue
        for text, letters in lacking.items():
            # The family's bold, say, may be another file with fewer letters.
            font = text.get_fontproperties().copy()
            font.set_family(family)
            if (left := _not_in(font, letters)) != letters:
                text.set_fontfamily([*text.get_fontfamily(), family])
                lacking[text] = left
    return list(dict.fromkeys(text.get_text() for text, letters in lacking.items() if letters))


def _not_in(font: FontProperties, letters: set[str]) -> set[str]:
    # Joiners and variation selectors have no shape of their own.
    drawn = {letter for letter in letters if letter.isprintable() and not "\ufe00" <= letter <= "\ufe0f"}
    return drawn - _held(font_manager.findfont(font), drawn)


def _held(file: str, letters: set[str]) -> set[str]:
    """Return those of the letters that a font has outlines for."""
    with suppress(OSError, RuntimeError):
        font = FT2Font(file)
        return {letter for letter in letters if font.scalable and font.get_char_index(ord(letter))}
    return set()


def _installed() -> Iterator[tuple[str, str]]:
    """Yield each family with one of its files, sans-serif first."""
    manager = font_manager.fontManager
    # Matplotlib lists the fonts once, and would never see one that was installed on our advice.
    for file in sorted(set(font_manager.findSystemFonts()) - {font.fname for font in manager.ttflist}):
        with suppress(Exception):  # a damaged or bitmap font fails in many ways
            manager.addfont(file)
    plain_last = sorted(manager.ttflist, key=lambda font: (font.style == "normal", font.weight == 400))
    files = {font.name: font.fname for font in plain_last}
    for family in sorted(files, key=lambda name: ("Sans" not in name, name)):
        # The "Last Resort" font has a box for every letter.
        if "lastresort" not in family.lower().replace(" ", ""):
            yield family, files[family]
