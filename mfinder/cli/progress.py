"""One line on a terminal that shows the sizes, clauses and time so far."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from mfinder.formats.text import plain
from mfinder.search.events import Event, Working
from mfinder.search.limits import Limits
from mfinder.search.wording import describe_sizes

_QUIET_SECONDS = 0.5


@contextmanager
def progress(limits: Limits) -> Iterator[Callable[[Event], None] | None]:
    """An observer, or None if nobody is watching. A quick search shows nothing."""
    if not sys.stderr.isatty():
        yield None
        return
    live = None

    def show(event: Event) -> None:
        nonlocal live
        if isinstance(event, Working) and limits.elapsed() > _QUIET_SECONDS:
            from rich.console import Console
            from rich.live import Live
            from rich.text import Text

            if live is None:
                live = Live(console=Console(stderr=True), transient=True, auto_refresh=False)
                live.start()
            sizes = plain(describe_sizes(event.sizes))
            line = f"{limits.elapsed():.1f} s   {event.clauses:,} clauses   {sizes}"
            live.update(Text(line, no_wrap=True, overflow="ellipsis"), refresh=True)

    try:
        yield show
    finally:
        if live is not None:
            live.stop()
