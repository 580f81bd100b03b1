from typing import NamedTuple

import pytest

from mfinder.cli.main import run


class Ran(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def mfinder(capsys):
    """Runs the command line in this process."""
    return lambda *words: Ran(run([str(word) for word in words]), *capsys.readouterr())


@pytest.fixture
def file(tmp_path):
    def write(text, name="input.p"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write
