"""Runs programs and times them."""

import os
import resource
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass

WITH_MEMORY = ["time", "--quiet", "-f", "\n%M"]


@dataclass(frozen=True)
class Run:
    output: str
    status: int
    cpu: float
    wall: float


def run(command: list[str], text: str = "", limit: int = 120) -> Run:
    """Gives `text` to `command`, which is killed after `limit` seconds of CPU time, or if it hangs."""
    with tempfile.TemporaryFile("w+") as source, tempfile.TemporaryFile("w+") as sink:
        source.write(text)
        source.seek(0)
        began = time.perf_counter()
        process = subprocess.Popen(command, stdin=source, stdout=sink, stderr=sink)
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (limit, limit))
        watchdog = threading.Timer(10 * limit, process.kill)
        watchdog.daemon = True
        watchdog.start()
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - began
        watchdog.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        sink.seek(0)
        return Run(sink.read(), process.returncode, usage.ru_utime + usage.ru_stime, wall)


def fastest(repeats: int, command: list[str], text: str = "") -> Run:
    """The least times of some runs, all of which must succeed."""
    runs = [run(command, text) for _ in range(repeats)]
    for each in runs:
        if each.status != 0:
            raise SystemExit(f"{' '.join(command)} ended with {each.status}:\n{each.output[-2000:]}")
    return Run(runs[0].output, 0, min(r.cpu for r in runs), min(r.wall for r in runs))


def fastest_with_memory(command: list[str], text: str = "") -> tuple[Run, float]:
    """Also the peak memory in MB. A child's own count would include this process's."""
    result = fastest(3, [*WITH_MEMORY, *command], text)
    return result, megabytes(result)


def megabytes(result: Run) -> float:
    """The peak memory of a command that began with WITH_MEMORY."""
    return int(result.output.split()[-1]) / 1024
