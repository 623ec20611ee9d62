"""Compiles every .pyx file under fastnp/. The metadata is in pyproject.toml.

FASTNP_DEBUG=1 turns bounds checks and debug symbols on. FASTNP_FLAGS adds compiler flags, as fuzz/sanitized does.
FASTNP_JOBS is how many files to compile at once, by default one for each core. CYTHON_CACHE_DIR names a folder in which
translated files are kept for other checkouts.
"""

import gc
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

DEBUG = os.environ.get("FASTNP_DEBUG") == "1"
JOBS = int(os.environ.get("FASTNP_JOBS") or os.cpu_count() or 1)
GENERATED = Path("build", "debug" if DEBUG else "generated")
# Cython's own support code, for memory views and functions, is compiled once into this module.
SHARED = "fastnp._base._cython_runtime"

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": DEBUG,
    "initializedcheck": DEBUG,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "autotestdict": False,
    "show_performance_hints": not DEBUG,
}

if sys.platform == "win32":
    FLAGS = ["/std:c++17", "/O2", "/utf-8"]
else:
    # No -march: kernels that need more than the baseline are chosen at run time.
    FLAGS = ["-std=c++17", *(["-O1", "-g"] if DEBUG else ["-O2", "-ftree-vectorize", "-g0"])]
    # Cython writes out every inline function of a .pxd, called or not.
    FLAGS += ["-Wno-unused-function", *os.environ.get("FASTNP_FLAGS", "").split()]
LINK_FLAGS = ["-s"] if sys.platform == "linux" and not DEBUG else []

# These save GCC's time.
GCC_FLAGS = ["--param=ggc-min-heapsize=400000"]  # in kB: most modules then compile without a garbage collection
if not DEBUG:
    # Cython puts this mark on a module's initialisation, which is long and runs once.
    GCC_FLAGS += ['-DCYTHON_SMALL_CODE=__attribute__((cold,optimize("Og")))']
    # Passes that repeat what an earlier one, or the processor itself, does.
    GCC_FLAGS += ["-fno-gcse", "-fno-schedule-insns2", "-fno-semantic-interposition"]


class BuildExtensions(build_ext):
    """With GCC, adds its flags and a precompiled header."""

    command_name = "build_ext"  # by which an editable install finds its options again

    def build_extensions(self) -> None:
        if self.compiler.compiler_type == "unix" and is_gcc(self.compiler.compiler_so_cxx):
            flags = [*GCC_FLAGS, "-include", self.precompiled_header()]
            for module in self.extensions:
                module.extra_compile_args = [*module.extra_compile_args, *flags]
        super().build_extensions()

    def precompiled_header(self) -> str:
        """GCC takes the .gch beside the header if their flags agree, and otherwise reads the header itself."""
        source = Path("csrc", "prelude.hpp")
        header, compiled = Path(self.build_temp, source.name), Path(self.build_temp, f"{source.name}.gch")
        os.environ.setdefault("CCACHE_SLOPPINESS", "pch_defines,time_macros")  # or ccache would keep nothing
        changed = max(source.stat().st_mtime, Path(__file__).stat().st_mtime)
        if self.force or not compiled.exists() or compiled.stat().st_mtime < changed:
            header.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(source, header)
            includes = [f"-I{folder}" for folder in self.compiler.include_dirs]
            command = [*self.compiler.compiler_so_cxx, *includes, *FLAGS, *GCC_FLAGS]
            subprocess.run([*command, "-x", "c++-header", "-c", header, "-o", compiled], check=True)
        return header.as_posix()


def is_gcc(command: list[str]) -> bool:
    """The name does not tell: `c++` may be either, and on macOS `g++` is Clang."""
    return b"Free Software Foundation" in subprocess.run([*command, "--version"], capture_output=True).stdout


def extension(name: str, source: Path) -> Extension:
    return Extension(
        name,
        [source.as_posix()],
        language="c++" if source.suffix == ".pyx" else None,  # cythonize refuses one for the shared module
        include_dirs=["csrc"],
        extra_compile_args=FLAGS,
        extra_link_args=LINK_FLAGS,
    )


def extensions() -> list[Extension]:
    sources = sorted(Path("fastnp").rglob("*.pyx"))
    cores = [extension(".".join(source.with_suffix("").parts), source) for source in sources]
    return [*cores, extension(SHARED, Path("_cython_runtime.cpp"))]


def build_options() -> dict[str, object]:
    if "editable_wheel" not in sys.argv:
        return {"parallel": JOBS}
    # An editable install would compile everything again in a temporary folder. This is where `build_ext` works.
    return {"parallel": JOBS, "build_lib": f"build/lib.{sysconfig.get_platform()}-{sys.implementation.cache_tag}"}


if __name__ == "__main__":  # cythonize's workers import this file where processes are spawned
    gc.set_threshold(100_000)  # Cython makes millions of objects, and few of them are garbage
    setup(
        ext_modules=cythonize(
            extensions(),
            build_dir=GENERATED.as_posix(),
            include_path=[".", "csrc"],
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=SHARED,
            cache=os.environ.get("CYTHON_CACHE_DIR"),
            nthreads=JOBS if JOBS > 1 else 0,
        ),
        cmdclass={"build_ext": BuildExtensions},
        options={"build_ext": build_options()},
    )
