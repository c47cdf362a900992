"""The claims of the benchmarks, in a form from which each peer's input is written."""

import ast
import csv
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}
RELATIONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}


@dataclass(frozen=True)
class Node:
    """An operator, relation or function with its arguments, a name, or a "number"."""

    op: str
    args: tuple["Node", ...] = ()
    value: Fraction = Fraction(0)

    def walk(self) -> Iterator["Node"]:
        yield self
        for arg in self.args:
            yield from arg.walk()

    def natural(self) -> int | None:
        whole = self.op == "number" and self.value.denominator == 1 and self.value >= 0
        return int(self.value) if whole else None


def number(value: int | Fraction) -> Node:
    return Node("number", value=Fraction(value))


def binary(op: str, a: Node, b: Node) -> Node:
    if a.op == b.op == "number" and (op != "^" or b.value.denominator == 1):
        x, y = a.value, b.value
        if op in "/^":
            return number(x / y if op == "/" else x ** int(y))
        return number({"+": x + y, "-": x - y, "*": x * y}[op])
    return Node(op, (a, b))


def parse(text: str) -> Node:
    """Reads the part of the condition language that, but for ^, is also Python."""
    source = text.strip().replace("^", "**")

    def convert(tree: ast.expr) -> Node:
        match tree:
            case ast.Constant():
                return number(Fraction(source[tree.col_offset : tree.end_col_offset]))
            case ast.Name(name):
                return Node(name)
            case ast.UnaryOp(ast.USub(), operand):
                return binary("-", number(0), convert(operand))
            case ast.BinOp(left, op, right):
                return binary(OPERATORS[type(op)], convert(left), convert(right))
            case ast.Call(ast.Name(name), args):
                return Node(name, tuple(map(convert, args)))
            case ast.Compare(left, [relation], [right]):
                return Node(RELATIONS[type(relation)], (convert(left), convert(right)))
        raise ValueError(f"cannot read {text}")

    return convert(ast.parse(source, mode="eval").body)


def margin(comparison: Node) -> Node:
    left, right = comparison.args
    return binary("-", left, right) if comparison.op[0] == ">" else binary("-", right, left)


def is_strict(comparison: Node) -> bool:
    return "=" not in comparison.op


@dataclass(frozen=True)
class Claim:
    name: str
    kind: str
    verdict: str
    system: str  # The claim as a condition file.
    variables: dict[str, bool]  # Whether each is an integer.
    hypotheses: list[Node]  # The ends of the ranges, with the variable on the left, and assumptions.
    goal: Node


def make_claim(name: str, kind: str, verdict: str, declarations: str, goal: str) -> Claim:
    variables: dict[str, bool] = {}
    hypotheses = []
    for declaration in declarations.split("; "):
        keyword, rest = declaration.split(" ", 1)
        if keyword == "assume":
            hypotheses.append(parse(rest))
            continue
        variable, ends = rest.split(" in ")
        variables[variable] = keyword == "integer"
        low, high = ends.split("..") if variables[variable] else ends[1:-1].split(", ")
        if low != "-inf":
            hypotheses.append(parse(f"{variable} {'>' if ends[0] == '(' else '>='} {low}"))
        if high != "inf":
            hypotheses.append(parse(f"{variable} {'<' if ends[-1] == ')' else '<='} {high}"))
    system = declarations.replace("; ", "\n") + f"\ncondition 1: {goal}\n"
    return Claim(name, kind, verdict, system, variables, hypotheses, parse(goal))


def inequalities() -> list[Claim]:
    with Path(__file__).with_name("inequalities.tsv").open(encoding="utf-8") as table:
        return [
            make_claim(row["name"], row["kind"], row["verdict"], row["declarations"], row["claim"])
            for row in csv.DictReader(table, delimiter="\t")
        ]


def paper_conditions() -> list[Claim]:
    """Conditions 1-15 of conditions/general.cond, with its powers of lambda worked out."""
    goals = [
        "G/A > m",
        "G - (m-1)*A >= 0.4",
        "(m*G - m/4 - m*(m-1)*A)/(3*m/4 - 1 - (m-1)*A) > 1/3",
        "G >= (1 + 3.5*((m-1)*A))/2.5",
        "4*G - 2*(2*m-3)*A - 1 >= 0",
        "(2 + sqrt(2)/2^36*A)*G > 1",
        "1 - m*A/(1 + (m-1)*A) >= 0",
        "2*G/(1 + (m-1)*A) + (G - 1/4 - (m-1)*A)/(3*m/4 - 1 - (m-1)*A) >= 1",
        "1 - (m-1)*A >= 0",
        "3*m/4 - 1 - m*(m-1)*A >= 0",
        "1 + A - 2*(m*A)*(1 - (m-1)*A) >= 0",
        "m*(1 - 2*G) + (2*(m*(m-1)*A) + 1)*G - 1 <= 0",
        "m/2 - 1 - m*(m-1)*A >= 0",
        "1 - m*A*(1 - (m-1)*A) >= 0",
        "m*(1/2 - G) + m*(m-1)*A*(1/2 + G) - 1/2 <= 0",
    ]
    written_out = (
        goal.replace("A", "(1/(4*m^2))").replace("G", "(1/2 - 1/(4^20*m^2))") for goal in goals
    )
    return [
        make_claim(str(index), "paper", "holds", "integer m in 4..inf", goal)
        for index, goal in enumerate(written_out, 1)
    ]
