"""One line on a terminal that shows how far a search or a batch has come."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from mfinder.formats.text import plain
from mfinder.results.events import Event, Working
from mfinder.results.wording import describe_sizes
from mfinder.runtime.limits import Limits

_QUIET_SECONDS, _REFRESH_SECONDS = 0.5, 0.1


@contextmanager
def status_line(limits: Limits, is_wanted: bool = True) -> Iterator[Callable[[str], None] | None]:
    """A way to show the time and a text, or None if nobody is watching. Quick work shows none."""
    if not is_wanted or not sys.stderr.isatty():
        yield None
        return
    live, due = None, _QUIET_SECONDS

    def show(text: str) -> None:
        nonlocal live, due
        if limits.elapsed() < due:
            return
        from rich.console import Console
        from rich.live import Live
        from rich.text import Text

        if live is None:
            live = Live(
                console=Console(stderr=True),
                transient=True,
                auto_refresh=False,
                redirect_stdout=False,
            )
            live.start()
        line = f"{limits.elapsed():.1f} s   {plain(text)}"
        live.update(Text(line, no_wrap=True, overflow="ellipsis"), refresh=True)
        due = limits.elapsed() + _REFRESH_SECONDS

    try:
        yield show
    finally:
        if live is not None:
            live.stop()


@contextmanager
def progress(limits: Limits) -> Iterator[Callable[[Event], None] | None]:
    """An observer of a search, or None if nobody is watching."""
    with status_line(limits) as show:

        def observe(event: Event) -> None:
            if show and isinstance(event, Working):
                show(f"{event.clauses:,} clauses   {describe_sizes(event.sizes)}")

        yield observe if show else None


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
