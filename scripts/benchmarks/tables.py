"""Prints the benchmarks' tables, in Markdown."""

import re
from collections.abc import Iterable
from pathlib import Path

from timing import run

PAGE = Path("docs/benchmarks.md")
printed: list[str] = []


def show(line: str) -> None:
    print(line, flush=True)
    printed.append(line)


def table(title: str, header: str, rows: Iterable[Iterable[object]]) -> None:
    print(f"\n## {title}")
    show(f"\n| {header} |\n{'|---' * (header.count('|') + 1)}|")
    for row in rows:
        show(f"| {' | '.join(map(str, row))} |")


def write_to_page(part: str) -> None:
    """Puts the tables that were printed between the part's two marks in the manual."""
    before, mark, rest = PAGE.read_text(encoding="utf-8").partition(f"<!-- {part} -->\n")
    if mark and printed:
        after = rest[rest.index("<!-- end -->") :]
        PAGE.write_text(before + mark + "\n".join(printed) + "\n\n" + after, encoding="utf-8")
    printed.clear()


def named(program: str) -> str:
    version = re.search(r"\d+(\.\d+)+", run([program, "--version"]).output)
    return f"{program.rsplit('/', 1)[-1]} {version[0] if version else ''}"


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.0f} ms" if seconds < 1 else f"{seconds:.1f} s"
