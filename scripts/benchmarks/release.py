"""Proviso against its release: boxes, region plots and builds."""

import argparse
import json
import os
import subprocess
import tempfile
import time
from pathlib import Path

from peers import PROVISO
from tables import duration, table
from timing import fastest

RELEASE = "4d657fa"
HERE = Path(__file__).parent


def unpack(commit: str, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    archive = subprocess.run(["git", "archive", commit], check=True, capture_output=True).stdout
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)


def released_proviso(options: argparse.Namespace) -> str:
    """Builds it the first time, unless --released names a checkout in which it is built."""
    folder = Path(options.released or "build/released")
    program = folder / "build/proviso"
    if not options.released and not program.exists():
        unpack(RELEASE, folder)
        subprocess.run([folder / "scripts/build", "proviso"], check=True)
    return str(program)


def both(options: argparse.Namespace) -> dict[str, str]:
    return {"the release": released_proviso(options), "today": PROVISO}


def leaves_in(certificate: Path) -> int:
    """A step that serves many goals counts for each."""
    total = 0
    for entry in json.loads(certificate.read_text(encoding="utf-8"))["conditions"]:
        leaves: list[int] = []
        for step in entry.get("steps", []):
            leaves.append(sum(leaves[index] for index in step["premises"]) or step.get("cuts", ".").count("."))
        total += sum(leaves[index] for index in entry.get("proofs", []))
    return total


def compare_boxes(options: argparse.Namespace) -> None:
    def measured(program: str) -> tuple[int, float]:
        check = [program, "check", str(HERE / "boxes.cond"), "--no-margins", "--threads", "1"]
        with tempfile.TemporaryDirectory() as folder:
            certificate = Path(folder, "boxes.json")
            fastest(1, [*check, "--certificate", str(certificate)])
            return leaves_in(certificate), fastest(2, check).cpu

    runs = {name: measured(program) for name, program in both(options).items()}
    released_cpu = runs["the release"][1]
    table(
        "Boxes",
        "program | boxes | CPU time | boxes a second | the release's time over this",
        (
            [name, f"{boxes:,}", duration(cpu), f"{boxes / cpu:,.0f}", f"{released_cpu / cpu:.1f}"]
            for name, (boxes, cpu) in runs.items()
        ),
    )


def compare_region(options: argparse.Namespace) -> None:
    def row(name: str, program: str) -> list[object]:
        result = fastest(2, [program, "plot", str(HERE / "region.cond"), "--x", "w=[0,1]", "--y", "c=[1,2]"])
        return [name, duration(result.wall), duration(result.cpu)]

    table("A region plot", "program | wall time | CPU time", (row(*each) for each in both(options).items()))


def measure_builds(options: argparse.Namespace) -> None:
    cores = ",".join(map(str, sorted(os.sched_getaffinity(0))[:2]))

    def timed(folder: Path, *words: str) -> float:
        began = time.perf_counter()
        subprocess.run(["taskset", "-c", cores, *words], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - began

    def row(name: str, commit: str) -> list[object]:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            unpack(commit, folder)
            first = timed(folder, "scripts/run")
            rebuilds = []
            for method in ("corners", "monotonicity", "subdivision"):
                with (folder / f"src/prove/methods/{method}.cpp").open("a", encoding="utf-8") as source:
                    source.write("// An edit.\n")
                rebuilds.append(timed(folder, "scripts/run", "--version"))
        return [name, f"{first:.0f} s", f"{min(rebuilds):.1f} to {max(rebuilds):.1f} s"]

    commits = {"today": "HEAD"} if options.released else {"the release": RELEASE, "today": "HEAD"}
    table(
        "Builds on two cores",
        "program | a first `scripts/run` | a rebuild after editing one method",
        (row(*each) for each in commits.items()),
    )
