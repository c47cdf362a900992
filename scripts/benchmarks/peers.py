"""How each prover is asked about a claim. No peer has to show that the claim is defined."""

import json
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from claims import Claim, Node, binary, is_strict, margin, number
from smt import Query
from timing import Run, run

PROVISO = "build/proviso"


@dataclass(frozen=True)
class Answer:
    verdict: str | None
    cpu: float


class NoEncoding(Exception):
    """The peer's language lacks something that the claim uses, or it cannot refute at all."""


def infix(node: Node, functions: dict[str, str], has_powers: bool = True) -> str:
    """`functions` has a pattern for each function or constant of the peer's language."""
    if node.op == "number":
        whole = node.value.denominator == 1 and node.value >= 0
        return str(node.value) if whole else f"({node.value})"
    args = [infix(arg, functions, has_powers) for arg in node.args]
    if node.op in functions:
        return functions[node.op].format(*args)
    if node.op == "^":
        if (power := node.args[1].natural()) is not None:
            return f"({args[0]}^{power})" if has_powers else f"({' * '.join(args[:1] * power)})"
        logarithm = Node("log", node.args[:1])
        return infix(Node("exp", (binary("*", node.args[1], logarithm),)), functions, has_powers)
    if node.op in ("min", "max"):
        gap = Node("abs", (binary("-", *node.args),))
        twice = binary("-" if node.op == "min" else "+", binary("+", *node.args), gap)
        return infix(binary("/", twice, number(2)), functions, has_powers)
    if not node.op.isalpha():
        return f"({args[0]} {node.op} {args[1]})"
    if args or node.op == "pi":
        raise NoEncoding
    return node.op


def ask_proviso(claim: Claim, limit: int) -> Answer:
    result = run([PROVISO, "check", "-", "--format", "json", "--threads", "1"], claim.system, limit)
    verdict = json.loads(result.output)["verdict"] if result.status in (0, 1) else None
    return Answer(verdict, result.cpu)


def smt_command(program: str) -> list[str]:
    return [program, "--lang=smt2", "--nl-ext-tplanes"] if program == "cvc5" else [program, "-in"]


def smt_solver(program: str) -> Callable[[Claim, int], Answer]:
    def ask(claim: Claim, limit: int) -> Answer:
        # Solvers are far stronger on reals, so integers get a first try as reals, with its own time.
        has_integers = any(claim.variables.values())
        for relaxed in [True, False] if has_integers else [False]:
            result = run(smt_command(program), Query(claim, program, relaxed).text(), limit)
            word = result.output.strip()
            if word == "unsat" or (word == "sat" and not relaxed):
                return Answer("holds" if word == "unsat" else "fails", result.cpu)
        return Answer(None, result.cpu)

    return ask


def ask_gappa(claim: Claim, limit: int) -> Answer:
    if claim.verdict == "fails":
        raise NoEncoding

    def write(node: Node) -> str:
        return infix(node, {"sqrt": "sqrt({})", "abs": "|{}|"}, has_powers=False)

    def hypothesis(node: Node) -> str:
        left, right = node.args
        if right.op != "number":
            return f"{write(margin(node))} >= 0"
        # A bound must be a literal. Those of the benchmarks are short decimals.
        return f"{write(left)} {node.op[0]}= {right.value * 10**12}e-12"

    goal = "not margin <= 0" if is_strict(claim.goal) else "margin >= 0"
    given = " /\\ ".join(map(hypothesis, claim.hypotheses))
    script = f"margin = {write(margin(claim.goal))};\n{{ {given + ' -> ' if given else ''}{goal} }}\n"
    # Gappa bisects the last variable of a hint, and cuts the others into equal parts.
    parts = 64 if len(claim.variables) == 2 else 8
    hint = f"margin $ {f' in {parts}, '.join(claim.variables)};\n"
    for text in (script, script + hint):
        result = run(["gappa"], text, limit)
        if result.status == 0:
            return Answer("holds", result.cpu)
    return Answer(None, result.cpu)


SOLLYA_SCRIPT = """prec = 120!; diam = 1e-8!; verbosity = 0!; roundingwarnings = off!;
a = {low}; b = {high}; inset = (b - a) * 2^(-60); proved = true; refuted = false;
for f in [| {margins} |] do {{
  zeros = findzeros(f, [a; b]);
  probes = [| a + inset, b - inset |];
  for i from 1 to length(zeros) - 1 do probes = ((sup(zeros[i - 1]) + inf(zeros[i])) / 2) .: probes;
  if !(length(zeros) == 0 && inf(evaluate(f, [probes[0]])) > 0) then proved = false;
  for p in probes do if p > a && p < b && sup(evaluate(f, [p])) < 0 then refuted = true;
}};
if refuted then print("fails") else if proved then print("holds");
quit;
"""


def ask_sollya(claim: Claim, limit: int) -> Answer:
    """findzeros encloses every zero of a smooth function of one variable on a bounded range."""
    if list(claim.variables.values()) != [False] or len(claim.hypotheses) != 2:
        raise NoEncoding
    functions = {name: name + "({})" for name in "sqrt exp log sin cos tan atan".split()}
    functions |= {"pi": "pi", next(iter(claim.variables)): "_x_"}
    left, right = claim.goal.args
    margins = [margin(claim.goal)]
    if left.op == "abs" and claim.goal.op[0] == "<":
        margins = [binary(op, right, left.args[0]) for op in "+-"]
    low, high = (infix(end.args[1], functions) for end in claim.hypotheses)
    text = ", ".join(infix(each, functions) for each in margins)
    result = run(["sollya"], SOLLYA_SCRIPT.format(low=low, high=high, margins=text), limit)
    word = result.output.strip()
    return Answer(word if word in ("holds", "fails") else None, result.cpu)


COQ_FUNCTIONS = {name: f"({name} {{}})" for name in "sqrt exp sin cos tan atan".split()} | {
    "log": "(ln {})",
    "abs": "(Rabs {})",
    "pi": "PI",
    "floor": "(IZR (Raux.Zfloor {}))",
    "ceil": "(IZR (Raux.Zceil {}))",
}
COQ_LOADING_SECONDS = 2


def run_coq(text: str, limit: int) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "claim.v")
        path.write_text("From Coq Require Import Reals Psatz.\nOpen Scope R_scope.\n" + text)
        return run(["env", "-C", folder, "coqc", "-noglob", path.name], limit=limit)


def ask_coq(claim: Claim, limit: int) -> Answer:
    if claim.verdict == "fails":
        raise NoEncoding
    given = "".join(infix(each, COQ_FUNCTIONS) + " -> " for each in claim.hypotheses)
    goal = f"0 {'<' if is_strict(claim.goal) else '<='} {infix(margin(claim.goal), COQ_FUNCTIONS)}"
    names = list(claim.variables)
    split = "".join(f"i_bisect {name}, " for name in names) + "i_depth 40"
    form = "i_taylor" if len(names) == 1 else "i_autodiff"
    tactics = ["interval", f"interval with ({split}, {form} {names[0]})"]
    if claim.kind == "polynomial":
        tactics.insert(1, "timeout 1 nra")
    result = run_coq(
        "From Interval Require Import Tactic.\n"
        f"Goal forall {' '.join(names)} : R, {given}{goal}.\n"
        f"Proof. intros. first [{' | '.join(tactics)}]. Qed.\n",
        limit + COQ_LOADING_SECONDS,
    )
    return Answer("holds" if result.status == 0 else None, result.cpu)


def coq_for_all_m(conditions: list[Claim]) -> Run:
    """With m = 4 + t every margin is a quotient of polynomials with positive coefficients."""
    text = """Ltac powers t := pose proof (pow_le t 2); pose proof (pow_le t 3); pose proof (pow_le t 4).
Ltac positive := first [lra | nra | apply Rdiv_lt_0_compat; nra].
Lemma root_two : 7/5 < sqrt 2. Proof. pose proof (sqrt_sqrt 2). pose proof (sqrt_pos 2). nra. Qed.
"""
    for claim in conditions:
        formula = infix(margin(claim.goal), COQ_FUNCTIONS | {"m": "(4 + t)"})
        text += f"""Goal forall t, 0 <= t -> 0 < {formula}.
Proof. intros. powers t. pose proof root_two. field_simplify; repeat split; positive. Qed.
"""
    return run_coq(text, 60)
