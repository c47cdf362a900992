"""Proviso alone: boxes, region plots and builds."""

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

HERE = Path(__file__).parent


def leaves_in(certificate: Path) -> int:
    """A step that serves many goals counts for each."""
    total = 0
    for entry in json.loads(certificate.read_text(encoding="utf-8"))["conditions"]:
        leaves: list[int] = []
        for step in entry.get("steps", []):
            leaves.append(sum(leaves[index] for index in step["premises"]) or step.get("cuts", ".").count("."))
        total += sum(leaves[index] for index in entry.get("proofs", []))
    return total


def measure_boxes(_: argparse.Namespace) -> None:
    check = [PROVISO, "check", str(HERE / "boxes.cond"), "--no-margins", "--threads", "1"]
    with tempfile.TemporaryDirectory() as folder:
        certificate = Path(folder, "boxes.json")
        fastest(1, [*check, "--certificate", str(certificate)])
        boxes, cpu = leaves_in(certificate), fastest(2, check).cpu
    table("Boxes", "boxes | CPU time | boxes a second", [[f"{boxes:,}", duration(cpu), f"{boxes / cpu:,.0f}"]])


def measure_region(_: argparse.Namespace) -> None:
    result = fastest(2, [PROVISO, "plot", str(HERE / "region.cond"), "--x", "w=[0,1]", "--y", "c=[1,2]"])
    table("A region plot", "wall time | CPU time", [[duration(result.wall), duration(result.cpu)]])


def measure_builds(_: argparse.Namespace) -> None:
    cores = ",".join(map(str, sorted(os.sched_getaffinity(0))[:2]))

    def timed(folder: Path, *words: str) -> float:
        began = time.perf_counter()
        subprocess.run(["taskset", "-c", cores, *words], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - began

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        archive = subprocess.run(["git", "archive", "HEAD"], check=True, capture_output=True).stdout
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        first = timed(folder, "scripts/run")
        again = timed(folder, "scripts/run")
        rebuilds = []
        for method in ("corners", "monotonicity", "subdivision"):
            with (folder / f"src/prove/methods/{method}.cpp").open("a", encoding="utf-8") as source:
                source.write("// An edit.\n")
            rebuilds.append(timed(folder, "scripts/run", "--version"))
    table(
        "Builds on two cores",
        "a first `scripts/run` | a second | a rebuild after editing one method",
        [[f"{first:.0f} s", f"{again:.1f} s", f"{min(rebuilds):.1f} to {max(rebuilds):.1f} s"]],
    )
