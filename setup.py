"""Builds each folder of C++ named `kernel` as the module `_kernel` of the package that holds it.

cnavg_cli/kernel has only headers, which they share. Everything else is declared in pyproject.toml.
"""

import os
from pathlib import Path

from pybind11.setup_helpers import ParallelCompile, Pybind11Extension
from setuptools import setup

if os.environ.get("CNAVG_SANITIZE"):
    LINKING = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    COMPILING = [*LINKING, "-O1", "-g1", "-fno-wrapv", "-UNDEBUG", "-D_GLIBCXX_ASSERTIONS"]
else:
    LINKING = ["-flto"]
    COMPILING = [*LINKING, "-O3"]


def extension(kernel: Path) -> Pybind11Extension:
    return Pybind11Extension(
        ".".join([*kernel.parent.parts, "_kernel"]),
        sorted(map(str, kernel.rglob("*.cpp"))),
        depends=sorted(map(str, [*kernel.rglob("*.hpp"), *Path("cnavg_cli/kernel").glob("*.hpp")])),
        cxx_std=17,
        # Fused multiply-adds round differently, and would make results depend on the processor.
        extra_compile_args=[*COMPILING, "-ffp-contract=off"],
        extra_link_args=[*LINKING],
    )


ParallelCompile(max=4).install()
kernels = sorted(Path("cnavg_cli").glob("**/kernel"))
setup(ext_modules=[extension(kernel) for kernel in kernels if any(kernel.rglob("*.cpp"))])
