"""``hicnom nchrp174``: a deck for the complete method, or the name of one of the guide's other procedures."""

import argparse
from importlib import import_module

from hicnom_py import __version__
from hicnom_py.companions.nchrp174 import complete_command
from hicnom_py.runtime.console import Parser

_PROCEDURES = {
    "short": ("", "the short method: L10 beside one straight road, from flags or prompts"),
    "size": ("", "chapter 7: the wall that gives a wanted reduction"),
    "ambient": (" FILE", "Appendix C: L10, L50 and Leq from meter readings"),
    "impact": (" FILE", "Appendix D: the impact on a population, before and after"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    _describe(parser)
    parser.add_argument("words", nargs=argparse.PARSER, metavar="DECK", help=complete_command.DECK_HELP)
    complete_command.add_flags(parser)


def _describe(parser: argparse.ArgumentParser) -> None:
    usages = [f"%(prog)s {word}{operand} [options]" for word, (operand, _) in _PROCEDURES.items()]
    listing = [f"  {word + operand:<14}{purpose}" for word, (operand, purpose) in _PROCEDURES.items()]
    parser.usage = "\n       ".join(["%(prog)s DECK [options]", *usages])
    parser.description = "NCHRP Report 174, the highway noise design guide. A DECK runs its complete method."
    parser.epilog = "\n".join(["other procedures, each with its own --help:", *listing])
    parser.formatter_class = argparse.RawDescriptionHelpFormatter


def run(arguments: argparse.Namespace) -> int:
    """Parse the words from the first operand on, now that it is known whose they are."""
    first, *rest = arguments.words
    if first not in _PROCEDURES:
        parser = _parser("hicnom nchrp174")
        _describe(parser)
        parser.add_argument("deck", metavar="DECK", help=complete_command.DECK_HELP)
        complete_command.add_flags(parser)
        return complete_command.run(parser.parse_args(arguments.words, arguments))

    parser = _parser(f"hicnom nchrp174 {first}")
    parser.description = _PROCEDURES[first][1]
    command = import_module(f"hicnom_py.companions.nchrp174.{first}.command")
    command.add_arguments(parser)
    if complete_command.any_flag_given(arguments):
        parser.error("--carry-over and the flags for pictures go with a DECK")
    return command.run(parser.parse_args(rest, argparse.Namespace(format=arguments.format)))


def _parser(name: str) -> Parser:
    parser = Parser(prog=name)
    parser.add_argument("--version", action="version", version=f"hicnom {__version__}")
    return parser
