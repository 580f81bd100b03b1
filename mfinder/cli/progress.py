"""One line on a terminal that shows how far a search or a batch has come."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from mfinder.formats.text import plain
from mfinder.results.events import Event, Working
from mfinder.results.wording import describe_sizes
from mfinder.runtime.limits import Limits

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


@contextmanager
def progress_bar(total: int, has_the_screen: bool) -> Iterator[Callable[[], None]]:
    """Gives a function to call for each problem that is done.

    `has_the_screen` says that no results are printed meanwhile. The bar starts no thread, because
    a process with threads is not safe to fork.
    """
    if not sys.stderr.isatty() or (sys.stdout.isatty() and not has_the_screen):
        yield lambda: None
        return
    from rich import progress as parts
    from rich.console import Console

    columns = (
        parts.BarColumn(),
        parts.MofNCompleteColumn(),
        parts.TimeElapsedColumn(),
        parts.TimeRemainingColumn(),
    )
    with parts.Progress(
        *columns,
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    ) as bar:
        task = bar.add_task("", total=total)
        yield lambda: bar.update(task, advance=1, refresh=True)
