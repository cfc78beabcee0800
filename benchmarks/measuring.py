"""Timing things side by side, watching memory, and writing the figures."""

import gc
import re
import statistics
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

import psutil

Item = TypeVar("Item")
_TYPST = Path(__file__).parents[1] / "core" / "typst" / "child.py"


def seconds(work: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def side_by_side(items: Iterable[Item], *works: Callable[[Item], object], warm_up: int = 3) -> list[float]:
    """Each work's median time over the items after the first few. They take turns, so a busy spell slows them alike."""
    gc.collect()
    rounds = [[seconds(work, item) for work in works] for item in items]
    return [statistics.median(times) for times in zip(*rounds[warm_up:], strict=True)]


def written(time_s: float) -> str:
    return f"{time_s:.3g} s" if time_s >= 0.9995 else f"{1000 * time_s:.3g} ms"


def faster(what: str, ours_s: float, peer_s: float) -> str:
    return f"{what}: {written(ours_s)} against {written(peer_s)}, {peer_s / ours_s:.1f}× as fast"


def grows(what: str, small_s: float, large_s: float) -> str:
    return f"{what}: {written(small_s)}, then {written(large_s)}, {large_s / small_s:.2f}× the time"


def spread(times_s: list[float]) -> str:
    median, p95 = statistics.median(times_s), statistics.quantiles(times_s, n=20, method="inclusive")[-1]
    return f"median {written(median)}, 95th percentile {written(p95)}, longest {written(max(times_s))}"


class Peak:
    """The most resident memory seen in a process and all below it."""

    def __init__(self, pid: int) -> None:
        self._head = psutil.Process(pid)
        while self._head.name() in ("sh", "dash", "bash"):
            [self._head] = self._head.children()
        with suppress(OSError):
            Path(f"/proc/{self._head.pid}/clear_refs").write_text("5")  # which resets its high-water mark
        self.together_mb = 0.0
        # The head, or one of its forks.
        self.largest_python_mb = 0.0
        # The embedded server's job process, with its Typst.
        self.largest_child_mb = 0.0
        self.typst_mb = 0.0

    def look(self) -> None:
        with suppress(psutil.Error):  # one of them has just ended
            command = self._head.cmdline()
            total = self._head.memory_info().rss
            largest = max(total, _high_water(self._head))
            for child in self._head.children(recursive=True):
                if child.cmdline() != command:
                    total += _own_rss(child)
                    below = sum(map(_own_rss, [child, *child.children(recursive=True)]))
                    self.largest_child_mb = max(self.largest_child_mb, below / 2**20)
                    if str(_TYPST) in child.cmdline():
                        self.typst_mb = max(self.typst_mb, _high_water(child) / 2**20)
                elif time.time() - child.create_time() > 2:  # a younger one is only about to become Typst
                    # What a fork still shares with its parent is counted there.
                    memory = child.memory_full_info()
                    total, largest = total + memory.uss, max(largest, memory.rss)
            self.together_mb = max(self.together_mb, total / 2**20)
            self.largest_python_mb = max(self.largest_python_mb, largest / 2**20)


def _high_water(process: psutil.Process) -> int:
    """Linux's own record, which misses no peak between two looks."""
    with suppress(OSError):
        if found := re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text()):
            return 1024 * int(found[1])
    return 0


def _own_rss(process: psutil.Process) -> int:
    """Until a new process has started its own program, it shows its parent's memory."""
    return 0 if process.cmdline() == process.parent().cmdline() else process.memory_info().rss


@contextmanager
def watching(*pids: int) -> Iterator[list[Peak]]:
    peaks, finished = [Peak(pid) for pid in pids], threading.Event()

    def watch() -> None:
        while not finished.wait(0.05):
            for peak in peaks:
                peak.look()

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield peaks
    finally:
        finished.set()
        watcher.join()
        for peak in peaks:
            peak.look()
