"""Builds the search kernel. All else is in pyproject.toml.

The files of the kernel's core become one module, since Cython inlines calls only within a module.
The extension is optional: with no C compiler, mfinder installs and works without it.
"""

import re
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CORE = Path("mfinder/backends/kernel/core")
FILES = (
    "arrays",
    "tables",
    "watches",
    "evaluation",
    "propagation",
    "search",
    "minimality",
    "orderly",
)
JOINED = Path("build/kernel/_compiled.py")

sources = "\n".join((CORE / f"{name}.py").read_text("utf-8") for name in FILES)
own_imports = r"^from mfinder\.backends\.kernel\.core\.\w+ import (\([^)]*\)|.*)$"
JOINED.parent.mkdir(parents=True, exist_ok=True)
JOINED.write_text(re.sub(own_imports, "", sources, flags=re.MULTILINE), "utf-8")

extensions = cythonize(
    Extension(
        "mfinder.backends.kernel._compiled", [str(JOINED)], extra_compile_args=["-O3", "-g0"]
    ),
    compiler_directives={
        "language_level": 3,
        "boundscheck": False,
        "wraparound": False,
        "initializedcheck": False,
        "legacy_implicit_noexcept": True,
        "auto_pickle": False,
    },
    quiet=True,
)
for extension in extensions:
    extension.optional = True
setup(ext_modules=extensions)
