"""Plain C loops over m on MPFI and on Arb, as a careful person would write them: 128 bits,
variables allocated once, constants and common subexpressions evaluated once."""

from dataclasses import dataclass
from pathlib import Path

from claims import Claim, Node, margin
from timing import fastest


@dataclass(frozen=True)
class Library:
    prefix: str
    header: str
    links: list[str]
    initialise: str
    precision: str  # The last argument of an operation.
    is_positive: str


MPFI = Library(
    "mpfi", "mpfi.h", ["-lmpfi", "-lmpfr", "-lgmp"], "mpfi_init2({}, 128)", "", "mpfi_is_strictly_pos"
)
ARB = Library("arb", "arb.h", ["-lflint-arb", "-lflint"], "arb_init({})", ", 128", "arb_is_positive")
FUNCTIONS = {"+": "add", "-": "sub", "*": "mul", "/": "div", "sqrt": "sqrt"}


def program(conditions: list[Claim], library: Library, last: int) -> str:
    before: list[str] = []
    inside: list[str] = []
    names: dict[Node, str] = {}

    def call(function: str, *args: object) -> str:
        return f"{library.prefix}_{function}({', '.join(map(str, args))}{library.precision});"

    def emit(node: Node) -> str:
        if node in names:
            return names[node]
        name = names[node] = f"v{len(names)}"
        before.append(f"{library.prefix}_t {name}; {library.initialise.format(name)};")
        lines = inside if Node("m") in node.walk() else before
        if not node.args:
            lines.append(f"{library.prefix}_set_si({name}, {'m' if node.op == 'm' else node.value.numerator});")
            if node.value.denominator != 1:
                lines.append(call("div_si", name, name, node.value.denominator))
        elif node.op == "^" and node.args[1].natural() == 2:
            lines.append(call("sqr", name, emit(node.args[0])))
        else:
            lines.append(call(FUNCTIONS[node.op], name, *map(emit, node.args)))
        return name

    for claim in conditions:
        inside.append(f"if (!{library.is_positive}({emit(margin(claim.goal))})) return 1;")
    loop = [f"for (long m = 4; m <= {last}; ++m) {{", *inside, "}"]
    return "\n".join([f"#include <{library.header}>", "int main(void) {", *before, *loop, "}\n"])


def build(conditions: list[Claim], library: Library, last: int, folder: str) -> str:
    """The path of a program that succeeds if every margin is positive for m in 4..last."""
    path = str(Path(folder, library.prefix))
    command = ["cc", "-O2", "-x", "c", "-", "-o", path, *library.links]
    fastest(1, command, program(conditions, library, last))
    return path
