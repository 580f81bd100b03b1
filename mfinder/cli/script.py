"""Running a script's commands, and printing what each gives."""

from collections.abc import Callable

from mfinder.cli.reporting import report, warn
from mfinder.formats.script import CheckSat, GetCore, GetModel, GetValue, Respond, Script
from mfinder.formats.text import plain
from mfinder.logic.errors import InputError
from mfinder.logic.problem import Problem
from mfinder.results.result import Outcome, Result, Status


def run_script(script: Script, format: str, solve: Callable[[Problem], Result]) -> list[Result]:
    """Returns the answers. A fault, or a signal to stop, ends the script."""
    if not any(problem.assertions for problem in script.problems):
        warn(["the input asserts nothing, so anything is a model"])
    asks = any(isinstance(command, GetModel | GetValue) for command in script.commands)
    shows_model_unasked = len(script.problems) == 1 and not asks
    shows_core_unasked = GetCore() not in script.commands
    results: list[Result] = []
    for command in script.commands:
        if isinstance(command, CheckSat):
            result = solve(command.problem)
            results.append(result)
            if format != "json":
                report(result, format)
            if result.outcome is Outcome.ERROR or result.status is Status.USER:
                break
            if format == "smtlib" and shows_model_unasked and result.model is not None:
                print(_response(GetModel(), results))
            if format == "smtlib" and shows_core_unasked and result.core:
                print(_response(GetCore(), results))
        elif format == "smtlib":
            print(_response(command, results), flush=True)
    if format == "json":
        report(results[-1], format, earlier=results[:-1])
    return results


def _response(command: GetModel | GetCore | GetValue | Respond, results: list[Result]) -> str:
    from mfinder.formats.smtlib.model_writer import write_core, write_model, write_values

    if isinstance(command, Respond):
        return command.text
    if isinstance(command, GetCore):
        core = results[-1].core
        return write_core(map(plain, core.formulas)) if core else "unsupported"
    if (model := results[-1].model) is None:
        return Respond.no_model().text
    if isinstance(command, GetValue):
        try:
            return write_values(model, command.terms)
        except InputError:
            return '(error "the model has no such value")'
    return "\n".join(write_model(model))
