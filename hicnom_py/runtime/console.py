"""How a command starts, waits for input, warns and ends."""

import argparse
import re
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, NoReturn

from hicnom_py.common.errors import InputError
from hicnom_py.common.guard import guarding_inputs
from hicnom_py.common.numbers import Range, read_number
from hicnom_py.common.text import printable
from hicnom_py.runtime.packages import OPTIONAL, install_advice
from hicnom_py.runtime.streams import prepare_streams, reader_left, settle_streams
from hicnom_py.runtime.watcher import watching

DONE, INCOMPLETE, BAD_INPUT, OVER_LIMIT, INTERRUPTED = 0, 1, 2, 3, 130
_READER_LEFT = 141  # what a shell reports for a program ended by SIGPIPE
_ENDINGS = [getattr(signal, ending) for ending in ("SIGTERM", "SIGHUP") if hasattr(signal, ending)]


class Parser(argparse.ArgumentParser):
    """An argument parser with no abbreviated flags, which a new flag could make ambiguous."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"allow_abbrev": False, **options})
        # Before Python 3.14, argparse takes -1e3 or -5. for a flag.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        super().error(printable(message))


def number_flag(allowed: Range) -> Callable[[str], float]:
    """Return an argparse ``type`` for a finite number in a range."""

    def convert(word: str) -> float:
        try:
            return read_number(word, "the value", allowed)
        except InputError as error:
            raise argparse.ArgumentTypeError(error.problem) from None

    return convert


def tell(message: str) -> None:
    """Print one line on standard error, which may be a terminal that has closed."""
    with suppress(OSError):
        print(printable(message), file=sys.stderr, flush=True)


def warn(message: str) -> None:
    tell(f"warning: {message}")


@contextmanager
def deferring_interrupts() -> Iterator[list[int]]:
    """Give a list of the interrupts that arrive, and raise KeyboardInterrupt for them when the block ends.

    This is for an event loop, whose callbacks and finalisers can swallow an exception raised inside them.
    """
    arrived: list[int] = []
    numbers = [n for n in (signal.SIGINT, *_ENDINGS) if signal.getsignal(n) is signal.default_int_handler]
    for number in numbers:
        signal.signal(number, lambda received, frame: arrived.append(received))
    try:
        yield arrived
    finally:
        for number in numbers:
            signal.signal(number, signal.default_int_handler)
        if arrived:
            raise KeyboardInterrupt


def run_command(name: str, command: Callable[[], int], *, dialogue: bool = False) -> int:
    """Run a command, and turn bad input, missing packages, interrupts and failed output into exit statuses.

    A ``dialogue`` prints only prompts, so it can do without standard output. It watches its own progress.
    """
    prepare_streams(results=not dialogue)
    # Being killed or hung up on unwinds like Ctrl-C, so drafts are removed and answers are saved.
    endings = [ending for ending in _ENDINGS if signal.getsignal(ending) == signal.SIG_DFL]
    for ending in endings:
        signal.signal(ending, signal.default_int_handler)
    try:
        with ExitStack() as stack:
            stack.enter_context(guarding_inputs())
            if not dialogue:
                stack.enter_context(watching(name))
            status = command()
        sys.stdout.flush()
        return status
    except InputError as error:
        for line in f"{name}: {error}".split("\n"):
            tell(line)
        return BAD_INPUT
    except ModuleNotFoundError as error:
        package = (error.name or "").partition(".")[0]
        if package not in OPTIONAL:
            raise
        tell(f"{name}: {install_advice(package)}")
        return BAD_INPUT
    except KeyboardInterrupt:
        tell(f"{name}: interrupted")
        return INTERRUPTED
    except SystemExit as stop:
        if reader_left(stop.__context__):  # rich exits by itself, with status 1
            return _READER_LEFT
        raise
    except OSError as error:
        if reader_left(error):
            return _READER_LEFT
        tell(f"{name}: {error}")
        return BAD_INPUT
    except MemoryError:
        tell(f"{name}: there is not enough memory for this input")
        return BAD_INPUT
    finally:
        for ending in endings:
            signal.signal(ending, signal.SIG_DFL)
        settle_streams()
