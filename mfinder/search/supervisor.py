"""Run the search in a worker, hold it to the limits, and turn what it says into a result."""

from multiprocessing.connection import wait

from mfinder.ground.layout import TooLarge
from mfinder.logic.errors import InputError
from mfinder.logic.model import Model
from mfinder.logic.problem import Problem
from mfinder.search.events import Event, Refuted, Started, Working
from mfinder.search.limits import POLL_SECONDS, LimitReached, Limits
from mfinder.search.options import Options
from mfinder.search.ranges import requested_ranges
from mfinder.search.result import Result, Status
from mfinder.search.schedule import Exhausted, Found
from mfinder.search.strategy import Fallback, search
from mfinder.search.wording import describe_model, describe_refuted
from mfinder.search.worker import Crashed, Send, Worker


def validate(problem: Problem, options: Options) -> None:
    """Raise `UsageError` if the options do not fit the problem, or this machine."""
    requested_ranges(problem, options)
    if options.backend.startswith("pysmt:"):
        from mfinder.backends.pysmt_euf import require_installed

        require_installed(options.backend.removeprefix("pysmt:"))


def supervise(problem: Problem, options: Options, limits: Limits) -> Result:
    report = _Report(problem, limits)

    def job(send: Send) -> Found | Exhausted | TooLarge | InputError:
        try:
            return search(problem, options, send)
        except (TooLarge, InputError) as error:
            return error

    worker = Worker(job)
    try:
        while True:
            limits.enforce([worker.pid])
            if wait([worker.connection], POLL_SECONDS):
                message = worker.receive()
                if isinstance(message, Fallback):
                    report.fallback = message.found
                    continue
                if not isinstance(message, Event):
                    return report.conclude(message)
                report.note(message)
                if options.observer:
                    options.observer(message)
    except LimitReached as limit:
        return report.conclude(limit)
    finally:
        worker.stop()


class _Report:
    def __init__(self, problem: Problem, limits: Limits) -> None:
        self._problem, self._limits = problem, limits
        self._started: Started | None = None
        self._refuted: list[dict[str, int]] = []
        self._clauses = 0
        self.fallback: Found | None = None

    def note(self, event: Event) -> None:
        match event:
            case Started():
                self._started = event
            case Refuted() if event.sizes not in self._refuted:
                self._refuted.append(event.sizes)
            case Working():
                self._clauses = max(self._clauses, event.clauses)

    def conclude(self, ending: object) -> Result:
        problem = self._problem
        refuted = describe_refuted(self._started, self._refuted)
        model, minimal = None, False
        out_of_memory = isinstance(ending, Crashed) and ending.out_of_memory
        if self.fallback and (out_of_memory or isinstance(ending, LimitReached | TooLarge)):
            ending = self.fallback
        match ending:
            case Found():
                model, minimal = Model(problem.signature, ending.interpretation), ending.minimal
                status = (
                    Status.COUNTER_SATISFIABLE if problem.has_conjecture else Status.SATISFIABLE
                )
                message = describe_model(model, minimal, problem.has_conjecture)
            case Exhausted(proved=True) if problem.has_conjecture:
                status = Status.THEOREM
                message = "The conjecture follows: there is no countermodel of any size."
            case Exhausted(proved=True):
                status, message = Status.UNSATISFIABLE, "There is no model of any size."
            case Exhausted():
                status, message = Status.GAVE_UP, "There is no model within the sizes asked for."
            case LimitReached():
                status, message = ending.status, f"{ending} {refuted}"
            case TooLarge():
                status, message = Status.MEMORY_OUT, f"Too large: {ending}. {refuted}"
            case Crashed(out_of_memory=True):
                status, message = Status.MEMORY_OUT, f"Out of memory. {refuted}"
            case Crashed():
                status, message = Status.ERROR, f"a fault in mfinder itself: {ending.report}"
            case _:
                assert isinstance(ending, InputError)
                raise ending
        stats = {"seconds": round(self._limits.elapsed(), 3), "clauses": self._clauses}
        return Result(problem.name, status, message, model, minimal, tuple(self._refuted), stats)
