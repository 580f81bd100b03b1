"""HTML. A fragment carries its own style, so it looks the same on a page and in Jupyter.

Templates escape all that they are given, so a user's names stay text.
"""

from collections.abc import Sequence
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from mfinder.formats.text import plain
from mfinder.logic.model import Model
from mfinder.results.result import Result
from mfinder.results.wording import describe_core
from mfinder.teaching.blocks import FOLDED_AFTER, Section
from mfinder.teaching.figures import figures, miniature


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("mfinder.teaching"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: plain(value) if type(value) is str else value,
    )
    templates.globals |= {"figures": figures, "miniature": miniature, "FOLDED_AFTER": FOLDED_AFTER}
    templates.filters["kind"] = lambda block: type(block).__name__
    return templates


def _render(template: str, **values: object) -> str:
    return _templates().get_template(f"{template}.html").render(values)


def page(title: str, fragment: str) -> str:
    return _render("page", title=title, fragment=Markup(fragment))


def model_html(model: Model) -> str:
    return _render("model", model=model)


def results_html(results: Sequence[Result]) -> str:
    return _render("results", results=results, describe_core=describe_core)


def gallery_html(title: str, summary: str, models: Sequence[tuple[str, Model]], count: int) -> str:
    """Each model comes with a few words. `count` says how many there were in all."""
    return _render("gallery", title=title, summary=summary, models=models, count=count)


def explanation_html(title: str, sections: Sequence[Section]) -> str:
    return _render("explanation", title=title, sections=sections)
