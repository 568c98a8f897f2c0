"""The line editor, its toolbar and coloured remarks. Only a real terminal imports this module."""

import asyncio
from collections.abc import Iterator

from prompt_toolkit.application import Application
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.filters import Condition, is_done
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.layout import ConditionalContainer, HSplit, Layout, Window
from prompt_toolkit.layout.controls import BufferControl, FormattedTextControl
from prompt_toolkit.layout.menus import MultiColumnCompletionsMenu
from prompt_toolkit.layout.processors import BeforeInput
from prompt_toolkit.renderer import CPR_Support
from rich.console import Console

from hicnom_py.common.reading import GLANCE_SECONDS
from hicnom_py.common.text import printable
from hicnom_py.runtime.console import deferring_interrupts
from hinput_py.dialogue.prompts import Prompt

_MOST_OFFERED = 1000
_EDITING = "RUN shows the levels   CHANGE, MOVE, COPY, DELETE and ADD revise   SAVE ends"


class Screen(Completer):
    """A layout of our own, since PromptSession hides its toolbar where the cursor's row is not reported."""

    _prompt: Prompt

    def __init__(self) -> None:
        self._console = Console(stderr=True, markup=False, emoji=False, highlight=False)
        self._buffer = Buffer(completer=self, multiline=False, accept_handler=self._accept)
        line = Window(
            BufferControl(self._buffer, input_processors=[BeforeInput("> ")]),
            wrap_lines=True,
            dont_extend_height=True,
        )
        toolbar = Window(
            FormattedTextControl(self._toolbar), style="reverse", wrap_lines=True, dont_extend_height=True
        )
        below = HSplit([MultiColumnCompletionsMenu(show_meta=False), Window(), toolbar])
        layout = Layout(HSplit([line, ConditionalContainer(below, ~is_done)]))
        self._application: Application[str] = Application(layout, key_bindings=self._keys())
        self._application.renderer.cpr_not_supported_callback = None

    def ask(self, prompt: Prompt) -> str:
        self._prompt = prompt
        self._buffer.reset()
        with deferring_interrupts() as arrived:
            # The editor's own handler forgets a Ctrl-C that comes while it is closing after Enter.
            answer = self._application.run(
                lambda: self._quit_when(arrived), set_exception_handler=False, handle_sigint=False
            )
        renderer = self._application.renderer
        if renderer.cpr_support == CPR_Support.UNKNOWN:
            # Otherwise every prompt would wait a second for a report that never comes.
            renderer.cpr_support = CPR_Support.NOT_SUPPORTED
        return answer

    def say(self, text: str, style: str) -> None:
        self._console.print(printable(text), style=style)

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        """Offer the types that start with what is typed or, failing that, all that it could mean."""
        typed = document.text_before_cursor
        start, choices = typed.lstrip().upper(), self._prompt.choices
        found = [name for name in choices if name.startswith(start)]
        if not found:
            found = [name for name in choices if start in name]
            found += self._prompt.related(start) if self._prompt.related else ()
        return (Completion(name, -len(typed)) for name in dict.fromkeys(found[:_MOST_OFFERED]))

    def _quit_when(self, arrived: list[int]) -> None:
        async def watch() -> None:
            while not arrived:
                await asyncio.sleep(GLANCE_SECONDS)
            if self._application.is_running and not self._application.is_done:
                self._application.exit(exception=KeyboardInterrupt)

        self._application.create_background_task(watch())

    def _toolbar(self) -> str:
        tab = "   Tab completes" if self._prompt.choices or self._prompt.related else ""
        hint = self._prompt.hint + ("\n " + _EDITING if self._prompt.review else "")
        return f" {hint}\n ? help   BACK undoes   LIST reviews   Ctrl-C saves and quits{tab}"

    def _accept(self, buffer: Buffer) -> bool:
        self._application.exit(result=buffer.text)
        return True  # the answer stays on the screen

    def _keys(self) -> KeyBindings:
        keys = KeyBindings()

        @keys.add("enter")
        def _(event: KeyPressEvent) -> None:
            """Enter gives the answer."""
            self._buffer.validate_and_handle()

        @keys.add("c-c")
        @keys.add("c-d", filter=Condition(lambda: not self._buffer.text))
        def _(event: KeyPressEvent) -> None:
            """Ctrl-C, or Ctrl-D on an empty line, saves the answers and quits."""
            event.app.exit(exception=KeyboardInterrupt)

        @keys.add("c-z")
        def _(event: KeyPressEvent) -> None:
            """Ctrl-Z suspends the program, where the system can."""
            event.app.suspend_to_background()

        return keys
