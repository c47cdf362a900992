"""Systems of facts and public suites. Those in the shared folder are not ours to ship."""

import argparse
import csv
import json
import random
import re
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from peers import PROVISO
from tables import duration, named, table
from timing import WITH_MEMORY, Run, megabytes, run

VERDICTS = {0: "holds", 1: "fails"}
HEADER = "system | verdict | wall time | CPU time | memory | certificate | replay"


def shared(options: argparse.Namespace, name: str) -> Path | None:
    path = Path(options.shared, name)
    if not path.exists():
        print(f"\nSkipped, as {path} is not there.")
        return None
    return path


def check_row(path: Path, limit: int) -> tuple[list[object], Run]:
    """The cells under HEADER. Writing a certificate includes a replay, so that is a second run."""
    check = [PROVISO, "check", str(path), "--no-margins", "--timeout", str(limit)]
    result = run([*WITH_MEMORY, *check], limit=10 * limit)
    size = replay = ""
    if result.status in VERDICTS:
        with tempfile.TemporaryDirectory() as folder:
            certificate = Path(folder, "proof.json")
            run([*check[:-2], "--certificate", str(certificate)], limit=10 * limit)
            verified = run([f"{PROVISO}-verify", str(certificate)], limit=10 * limit)
            size = f"{certificate.stat().st_size / 1000:,.0f} kB" if certificate.exists() else "none"
            replay = duration(verified.cpu) if verified.status == result.status else "not verified"
    verdict = VERDICTS.get(result.status, "unknown")
    times = [duration(result.wall), duration(result.cpu), f"{megabytes(result):.0f} MB"]
    return [f"`{path.stem}`", verdict, *times, size, replay], result


def z3_cells(path: Path, ours: Run, limit: int) -> list[object]:
    exported = run([PROVISO, "export", str(path), "--format", "smtlib"])
    if exported.status != 0:
        return ["no encoding", ""]
    result = run(["z3", "-in"], exported.output, limit)
    words = result.output.split()
    verdict = "fails" if "sat" in words else "holds" if words[-1:] == ["unsat"] else None
    if verdict and VERDICTS.get(ours.status, verdict) != verdict:
        return [f"**{verdict}**, which disagrees", ""]
    factor = f"{'' if verdict else 'over '}{result.cpu / ours.cpu:.1f}" if ours.status in VERDICTS else ""
    return [duration(result.cpu) if verdict else f"no answer in {limit} s", factor]


def compare_systems(options: argparse.Namespace, title: str, pattern: str, limit: int) -> None:
    def rows(folder: Path) -> Iterator[list[object]]:
        for path in sorted(folder.glob(pattern)):
            if re.search(options.match, path.stem):
                cells, ours = check_row(path, limit)
                yield [*cells, *z3_cells(path, ours, limit)]

    if folder := shared(options, "cases"):
        table(title, f"{HEADER} | {named('z3')} | z3's CPU time over ours", rows(folder))


def compare_cases(options: argparse.Namespace) -> None:
    compare_systems(options, "The paper's cases", "[A-Z]*.cond", 5)


def compare_jobs(options: argparse.Namespace) -> None:
    compare_systems(options, "The job-level systems", "jobs-*.cond", 60)


def large_linear_system(variables: int, facts: int) -> str:
    """Sparse facts that the origin meets, and a weighted sum of a tenth of them as the claim."""
    chance = random.Random(1)
    lines = [f"real x{i} in [0, inf)" for i in range(variables)]
    claim: Counter[int] = Counter()
    total = 0

    def side(terms: dict[int, int]) -> str:
        return " + ".join(f"{value}*x{i}" for i, value in terms.items() if value).replace("+ -", "- ")

    for fact in range(facts):
        terms = {i: chance.choice([-3, -1, 1, 2, 3, 5]) for i in chance.sample(range(variables), 3)}
        bound = chance.randint(1, 20)
        lines.append(f"assume {side(terms)} <= {bound}")
        if fact % 10 == 0:
            weight = chance.randint(1, 5)
            claim.update({i: weight * value for i, value in terms.items()})
            total += weight * bound
    return "\n".join([*lines, f"condition 1: {side(claim)} <= {total}\n"])


def measure_linear(_: argparse.Namespace) -> None:
    def rows() -> Iterator[list[object]]:
        for variables, facts in ((300, 1000), (3000, 10_000)):
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, f"{variables} variables, {facts} facts.cond")
                path.write_text(large_linear_system(variables, facts), encoding="utf-8")
                yield check_row(path, 60)[0]

    table("Large linear systems", HEADER, rows())


def claims_in(path: Path, pattern: str) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as source:
        rows = csv.DictReader(source, delimiter="\t", quoting=csv.QUOTE_NONE)
        return [row for row in rows if re.search(pattern, row["name"])]


def measure_steps(options: argparse.Namespace) -> None:
    path = shared(options, "steps.tsv")
    if not path:
        return
    counts: Counter[str] = Counter()
    slowest = 0.0
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "step.cond")
        for row in claims_in(path, options.match):
            file.write_text(f"{row['declarations']}\ncondition 1: {row['claim']}\n", encoding="utf-8")
            (_, verdict, *_, replay), result = check_row(file, 10)
            outcome = "decided" if verdict == row["verdict"] else "unknown" if verdict == "unknown" else "wrong"
            is_certified = outcome == "decided" and replay != "not verified"
            counts.update(["steps", outcome, *(["certified"] if is_certified else [])])
            if is_certified:
                slowest = max(slowest, result.wall)
            else:
                print(f"- {row['name']}: {outcome}, without a certificate")
    table(
        "Steps from papers, 10 s each",
        "steps | decided | with a certificate | wrong | the slowest",
        [[*(counts[column] for column in ("steps", "decided", "certified", "wrong")), duration(slowest)]],
    )


def compare_suite(options: argparse.Namespace) -> None:
    path = shared(options, "suite.tsv")
    if not path:
        return
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    notes: dict[str, list[str]] = defaultdict(list)
    for row in claims_in(path, options.match):
        command = [PROVISO, "check", "-", "--no-margins", "--threads", "1", "--format", "json"]
        result = run(command, f"{row['declarations']}\ncondition 1: {row['claim']}\n", options.timeout)
        row["today"] = json.loads(result.output)["verdict"] if result.status in VERDICTS else "unknown"
        right = [name for name in ("today", "z3") if row[name] == row["verdict"]]
        wrong = ["wrong"] if row["today"] not in (row["verdict"], "unknown") else []
        counts[row["family"]].update(["claims", *right, *wrong])
        if "today" not in right:
            others = f"Undecided, and decided by {' and '.join(right) or 'no other'}"
            notes["Wrong" if wrong else others].append(row["name"])
    counts["all"] = sum(counts.values(), Counter())
    columns = ("claims", "today", "z3", "wrong")
    table(
        f"Public suites, {options.timeout} s of CPU time a claim",
        "suite | claims | decided | by z3 4.8.12 | wrong",
        ([family, *(count[column] for column in columns)] for family, count in counts.items()),
    )
    print("", *(f"- {why}: {', '.join(names)}" for why, names in sorted(notes.items())), sep="\n")
