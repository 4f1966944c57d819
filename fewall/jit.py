"""Compilation of kernels, with a disk cache that cannot go stale.

Numba checks only the file that defines a function, so it would serve old physics after an edit to a
function called from another file. The cache folder is therefore named after a hash of all kernel sources.
"""

from __future__ import annotations

import hashlib
import os
import tempfile
import time
from collections.abc import Callable
from functools import cache, cached_property, update_wrapper
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.codegen import get_host_cpu_features
from platformdirs import user_cache_dir

Function = TypeVar("Function", bound=Callable[..., Any])
# Every fast-math flag except those that assume there is no NaN or infinity.
_OPTIONS: dict[str, Any] = {
    "fastmath": {"contract", "arcp", "nsz", "reassoc"},
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}
_BARE: dict[str, Any] = {"forceinline": True, "no_cpython_wrapper": True}
_COMPILING = event.TimingListener()
event.register("numba:compiler_lock", _COMPILING)


def clock() -> float:
    """Seconds of wall time, less those spent so far on compiling kernels or loading them from the cache."""
    return time.perf_counter() - (_COMPILING.duration if _COMPILING.done else 0.0)


def lane_count() -> int:
    """Numbers that a kernel works on at once: FEWALL_LANES, or as many as suit the processor that numba targets."""
    if (asked := os.environ.get("FEWALL_LANES", "")) in ("1", "2", "4", "8"):
        return int(asked)
    features = getattr(numba.config, "CPU_FEATURES", None)
    return 8 if "+avx512f" in (get_host_cpu_features() if features is None else features) else 4


def source_hash(package: Path = Path(__file__).parent) -> str:
    """A digest of every module that holds compiled code, and of the record layout helper."""
    digest = hashlib.sha256(f"{numba.__version__} {lane_count()}".encode())
    for path in sorted(package.rglob("*.py")):
        source = path.read_bytes()
        if b"fewall.jit import" in source or path.name == "arrays.py":
            digest.update(source)
    return digest.hexdigest()[:16]


@cache
def cache_folder() -> Path:
    """The first writable place among FEWALL_CACHE, NUMBA_CACHE_DIR and the user's cache folder."""
    roots = os.environ.get("FEWALL_CACHE"), os.environ.get("NUMBA_CACHE_DIR"), user_cache_dir("fewall", False)
    for root in filter(None, roots):
        folder = Path(root, source_hash())
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return Path(tempfile.mkdtemp(prefix="fewall-"))


def is_compiled() -> bool:
    """Whether an earlier run left compiled kernels for these sources."""
    return any(cache_folder().rglob("*.nbi"))


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It is cached on disk and releases the GIL."""
    config: Any = numba.config
    users_folder, config.CACHE_DIR = config.CACHE_DIR, str(cache_folder())
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    finally:
        config.CACHE_DIR = users_folder


class Inlined:
    """Kernels get the function without numba's wrapper for Python, which takes longer to compile than most of them."""

    def __init__(self, function: Callable[..., Any]) -> None:
        update_wrapper(self, function)
        self.py_func, self.bare = function, numba.njit(**_OPTIONS | _BARE)(function)

    @property
    def _numba_type_(self) -> Any:
        return numba.typeof(self.bare)

    @cached_property
    def wrapped(self) -> Callable[..., Any]:
        return numba.njit(**_OPTIONS)(self.py_func)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return self.wrapped(*arguments, **named)


def inline(function: Function) -> Function:
    """Compile a function into the kernels that call it."""
    return cast(Function, Inlined(function))
