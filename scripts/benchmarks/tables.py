"""Prints the benchmarks' tables, in Markdown."""

import re
from collections.abc import Iterable

from timing import run


def table(title: str, header: str, rows: Iterable[Iterable[object]]) -> None:
    print(f"\n## {title}\n\n| {header} |\n{'|---' * (header.count('|') + 1)}|")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def named(program: str) -> str:
    version = re.search(r"\d+(\.\d+)+", run([program, "--version"]).output)
    return f"{program.rsplit('/', 1)[-1]} {version[0] if version else ''}"


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.0f} ms" if seconds < 1 else f"{seconds:.1f} s"
