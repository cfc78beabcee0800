"""Making a process give back the memory that it has finished with. Only Linux's usual C library needs, or allows, this."""

import ctypes
import gc
import mmap
import platform
from pathlib import Path

_glibc = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None
_STATISTICS = Path("/proc/self/statm")
_CAN_MEASURE = _STATISTICS.exists()
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8
_LARGE_BLOCK = 2**20
_WORTH_TIDYING = 4 * 2**20
_tidy_size = 0


def keep_small() -> None:
    if _glibc:
        # Each thread would otherwise get a heap of its own, and keep it as large as its heaviest request ever needed.
        _glibc.mallopt(_M_ARENA_MAX, 1)
        # Left alone, these two rise with the largest block yet freed, and then such blocks are not given back.
        _glibc.mallopt(_M_MMAP_THRESHOLD, _LARGE_BLOCK)
        _glibc.mallopt(_M_TRIM_THRESHOLD, _WORTH_TIDYING)


def tidy() -> None:
    """Costs next to nothing unless the process has grown since it was last tidied."""
    global _tidy_size
    size = resident_size()
    _tidy_size = min(_tidy_size, size)
    if _glibc and size > _tidy_size + _WORTH_TIDYING:
        gc.collect()
        _glibc.malloc_trim(0)
        _tidy_size = resident_size()


def resident_size() -> int:
    """In bytes, or 0 on a system that does not say."""
    return int(_STATISTICS.read_bytes().split()[1]) * mmap.PAGESIZE if _CAN_MEASURE else 0
