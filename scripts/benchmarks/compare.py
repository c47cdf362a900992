"""Runs Proviso and its peers on the same work, and prints tables in Markdown."""

import argparse
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import loops
import peers
import single
import systems
from claims import Claim, inequalities, paper_conditions
from peers import PROVISO, Answer
from smt import Query
from tables import named, show, table, write_to_page
from timing import fastest, fastest_with_memory, run

FIFTEEN = [PROVISO, "check", "general", "--only", ",".join(map(str, range(1, 16)))]


def smt_programs() -> list[str]:
    """Debian's z3, a newer one if it comes first on the path, and cvc5."""
    by_version = {named(z3): z3 for z3 in ["/usr/bin/z3", "z3"] if shutil.which(z3)}
    return [*by_version.values(), "cvc5"]


def compare_all_m(options: argparse.Namespace) -> None:
    conditions = paper_conditions()
    # The peers give verdicts alone.
    ours = fastest(50, [*FIFTEEN, "--no-margins"]).cpu
    times: dict[str, float | str] = {
        "Proviso, `--no-margins`": ours,
        "Proviso, `--no-margins`, all 19": fastest(50, [PROVISO, "check", "general", "--no-margins"]).cpu,
        "Proviso": fastest(50, FIFTEEN).cpu,
        "Proviso, `--version`": fastest(50, [PROVISO, "--version"]).cpu,
    }
    for program in smt_programs():
        queries = [Query(claim, program, relaxed=True).text() for claim in conditions]
        command = peers.smt_command(program)
        proved = sum(run(command, each, options.timeout).output == "unsat\n" for each in queries)
        if proved == len(queries):
            times[named(program)] = fastest(20, command, "(reset)\n".join(queries)).cpu
        else:
            times[named(program)] = f"proves {proved} of {len(queries)}"
    coq = peers.coq_for_all_m(conditions)
    times[named("coqc")] = coq.cpu if coq.status == 0 else "no proof"
    table(
        "The 15 conditions for all m",
        "program | CPU time | times the first",
        (
            (name, time, "") if isinstance(time, str) else (name, f"{time * 1000:.1f} ms", f"{time / ours:.1f}")
            for name, time in times.items()
        ),
    )


def compare_pointwise(_: argparse.Namespace) -> None:
    last = 10**6
    command = [*FIFTEEN, "--m", f"4..{last}", "--method", "pointwise", "--threads"]
    runs = {f"Proviso, --threads {n}": fastest(7, [*command, n]) for n in "12"}
    with tempfile.TemporaryDirectory() as folder:
        for name, library in (("Arb", loops.ARB), ("MPFI", loops.MPFI)):
            runs[f"C on {name}"] = fastest(2, [loops.build(paper_conditions(), library, last, folder)])
    one = runs["Proviso, --threads 1"]
    table(
        "The same point by point, m = 4..10^6",
        "program | CPU time | wall time | wall time over Proviso's on one thread",
        (
            (name, f"{each.cpu:.3f} s", f"{each.wall:.3f} s", f"{each.wall / one.wall:.2f}")
            for name, each in runs.items()
        ),
    )


def compare_inequalities(options: argparse.Namespace) -> None:
    claims = [claim for claim in inequalities() if re.search(options.match, claim.name)]
    provers: dict[str, Callable[[Claim, int], Answer]] = {named(PROVISO): peers.ask_proviso}
    provers |= {named(program): peers.smt_solver(program) for program in smt_programs()}
    provers[named("gappa")] = peers.ask_gappa
    provers[named("sollya")] = peers.ask_sollya
    provers[named("coqc") + " with Interval"] = peers.ask_coq
    kinds = list(dict.fromkeys(claim.kind for claim in claims))
    notes: list[str] = []

    def row(name: str, ask: Callable[[Claim, int], Answer]) -> list[object]:
        right: list[Claim] = []
        times = []
        missed: dict[str, list[str]] = {"wrong": [], "no answer": [], "no encoding": []}
        for claim in claims:
            try:
                answer = ask(claim, options.timeout)
            except peers.NoEncoding:
                missed["no encoding"].append(claim.name)
                continue
            if answer.verdict == claim.verdict:
                right.append(claim)
                times.append(answer.cpu)
            else:
                missed["wrong" if answer.verdict else "no answer"].append(claim.name)
        notes.extend(f"- {name}, {why}: {', '.join(names)}" for why, names in missed.items() if names)
        return [
            name,
            len(right),
            *(sum(claim.verdict == verdict for claim in right) for verdict in ("holds", "fails")),
            *(sum(claim.kind == kind for claim in right) for kind in kinds),
            *map(len, missed.values()),
            f"{statistics.median(times) * 1000:.0f} ms" if times else "",
        ]

    table(
        f"{len(claims)} inequalities, {options.timeout} s of CPU time each",
        f"program | decided | proved | refuted | {' | '.join(kinds)} | wrong | no answer | no encoding | median",
        (row(name, ask) for name, ask in provers.items()),
    )
    print("", *notes, sep="\n")


def measure_scaling(_: argparse.Namespace) -> None:
    def conditions(n: int) -> str:
        return "integer m in 4..inf\n" + "".join(
            f"condition {i}: (m^2 + {i})/(m + {i}) > 1 - 1/({i}*m)\n" for i in range(1, n + 1)
        )

    def terms(n: int) -> str:
        total = " + ".join(f"(x - {i})^2" for i in range(1, n + 1))
        return f"real x in (-inf, inf)\ncondition 1: {total} >= {n}*({n}^2 - 1)/12\n"

    def row(work: str, size: int, job: Callable[[int], tuple[list[str], str]]) -> list[object]:
        costs = []
        for command, text in map(job, (size, 10 * size)):
            result, megabytes = fastest_with_memory([*command, "--threads", "1"], text)
            costs.append((result.cpu, megabytes))
        (time, memory), (more_time, more_memory) = costs
        return [
            f"{work}: {size:,} to {10 * size:,}",
            f"{time * 1000:.0f} to {more_time * 1000:.0f} ms",
            f"{more_time / time:.1f}",
            f"{memory:.0f} to {more_memory:.0f} MB",
            f"{more_memory / memory:.1f}",
        ]

    check = [PROVISO, "check", "-"]
    pointwise = [*FIFTEEN, "--method", "pointwise"]
    table(
        "Ten times the work",
        "work | CPU time | ratio | memory | ratio",
        [
            row("conditions", 500, lambda n: (check, conditions(n))),
            row("terms", 500, lambda n: (check, terms(n))),
            row("range, proved", 10**6, lambda n: ([*FIFTEEN, "--m", f"4..{n}"], "")),
            row("range, pointwise", 10**5, lambda n: ([*pointwise, "--m", f"4..{n}"], "")),
        ],
    )


def measure_commands(_: argparse.Namespace) -> None:
    lines = [
        "check general",
        "check general --m 4..10",
        "check general --m 4..10^30",
        "check general --certificate {folder}/general.json",
        "proviso-verify {folder}/general.json",
        "check cases",
        "check job-level --no-margins",
        "check job-level --m 4 --no-margins",
        "crosscheck m3",
        "crosscheck general",
        "search --m 3 --alpha 0.07066 --continuous --jobs 6",
        "search --m 3 --alpha 0.07066 --continuous --jobs 7",
        "search --m 4 --alpha 0.06 --lambda 2.1 --continuous --jobs 6",
        "search --m 6 --alpha 0.08 --adversary --jobs 10",
        "simulate {folder}/million.csv --m 64 --alpha 0.01",
        "optimize m3 --minimize gamma --vary alpha,gamma --digits 12",
        "optimize general --m 4 --maximize 1/2-gamma --vary alpha,lambda,gamma",
        "optimize sharp --for-all --alpha a/m^2 --gamma 1/2-1/c/m^2 --vary a,c,lambda --minimize c",
        "report general",
    ]
    with tempfile.TemporaryDirectory() as folder:
        jobs = (f"{i * 7 // 10},{1 + i * 7919 % 97}\n" for i in range(10**6))
        Path(folder, "million.csv").write_text("release,size\n" + "".join(jobs))

        def row(line: str) -> list[object]:
            words = line.format(folder=folder).split()
            command = [f"build/{words[0]}", *words[1:]] if "verify" in words[0] else [PROVISO, *words]
            result, megabytes = fastest_with_memory(command)
            return [f"`{line.replace('{folder}/', '')}`", f"{result.wall:.3f} s", f"{megabytes:.0f} MB"]

        table("Single commands", "command | wall time | memory", map(row, lines))


def compare_grid(_: argparse.Namespace) -> None:
    print("\n## Grid search", flush=True)
    result = subprocess.run(["scripts/benchmarks/grid"], check=True, stdout=subprocess.PIPE, text=True)
    show("\n" + result.stdout.strip())


def main() -> None:
    parts = {
        "all-m": compare_all_m,
        "pointwise": compare_pointwise,
        "inequalities": compare_inequalities,
        "suite": systems.compare_suite,
        "steps": systems.measure_steps,
        "cases": systems.compare_cases,
        "jobs": systems.compare_jobs,
        "linear": systems.measure_linear,
        "boxes": single.measure_boxes,
        "region": single.measure_region,
        "scaling": measure_scaling,
        "grid": compare_grid,
        "commands": measure_commands,
        "build": single.measure_builds,
    }
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("part", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--timeout", type=int, default=3, help="seconds of CPU time for a claim")
    parser.add_argument("--match", default="", help="only claims and systems whose name has this pattern")
    parser.add_argument(
        "--shared", default=os.environ.get("PROVISO_SHARED", "../shared"), help="where the claims and cases are"
    )
    parser.add_argument("--write", action="store_true", help="put the tables in docs/benchmarks.md")
    options = parser.parse_args()
    if unknown := [part for part in options.part if part not in parts]:
        sys.exit(f"scripts/bench: no part '{unknown[0]}'; there are {', '.join(parts)}")
    for part in options.part or parts:
        parts[part](options)
        if options.write:
            write_to_page(part)


if __name__ == "__main__":
    main()
