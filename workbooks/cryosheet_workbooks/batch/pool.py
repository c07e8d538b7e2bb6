"""Running chunks of work in a process pool that survives a killed worker and keeps Ctrl-C from the workers."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from itertools import islice
from typing import TypeVar

from cryosheet_workbooks.failures import hide_cleanup_errors

Item = TypeVar("Item")
Output = TypeVar("Output")


def in_processes(
    work: Callable[[Sequence[Item]], list[Output]],
    chunks: Iterator[Sequence[Item]],
    jobs: int,
    on_second_death: Callable[[Item], Output],
) -> Iterator[Output]:
    """Yield each output of `work` as it comes.

    An item whose worker is killed is tried once more, alone. If it is killed again, `on_second_death` gives its output.
    """
    while lost := (yield from _run_until_a_worker_dies(work, chunks, jobs)):
        suspects = ([item] for item in lost)
        while lost_again := (yield from _run_until_a_worker_dies(work, suspects, 1)):
            yield from map(on_second_death, lost_again)


def _run_until_a_worker_dies(
    work: Callable[[Sequence[Item]], list[Output]], chunks: Iterator[Sequence[Item]], jobs: int
) -> Generator[Output, None, list[Item]]:
    """Yield outputs, then return the items that were unfinished when a worker died, or none if all are done."""
    running: dict[Future[list[Output]], Sequence[Item]] = {}
    unsent: Sequence[Item] = ()  # the chunk being submitted, which would be lost if the pool broke just then
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker)
    try:
        while True:
            for unsent in islice(chunks, 2 * jobs - 1 - len(running)):
                with _children_ignoring_ctrl_c():
                    running[pool.submit(work, unsent)] = unsent
            unsent = ()
            if not running:
                return []
            # On Windows, Ctrl-C cannot break into a wait that has no end.
            for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
                yield from future.result()
                del running[future]
    except BrokenProcessPool:
        return [item for chunk in (*running.values(), unsent) for item in chunk]
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _children_ignoring_ctrl_c() -> Iterator[None]:
    """Block Ctrl-C briefly. A worker that starts meanwhile inherits the block, until it ignores the signal itself."""
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, True)
        try:
            yield
        finally:
            ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
    else:
        blocked = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)


def _start_worker() -> None:
    def exit_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    hide_cleanup_errors()
    threading.Thread(target=exit_with_parent, daemon=True).start()
