"""Claims as SMT-LIB queries for z3 and cvc5: a model is a counterexample."""

from claims import Claim, Node, number

NATIVE = {"+", "-", "*", "/", "<", "<=", ">", ">=", "sin", "cos", "tan"}
TRANSCENDENTAL = {"exp", "log", "sin", "cos", "tan", "atan", "pi"}


class Query:
    """Roots, logarithms and roundings become new variables, which the solvers handle best."""

    def __init__(self, claim: Claim, solver: str, relaxed: bool) -> None:
        self.solver = solver
        self.lines: list[str] = []
        self.terms: dict[Node, str] = {}
        self.is_algebraic_over_reals = True
        for name, integer in claim.variables.items():
            self.terms[Node(name)] = self.declare(name, integer and not relaxed)
        for hypothesis in claim.hypotheses:
            self.require(self.term(hypothesis))
        self.require(f"(not {self.term(claim.goal)})")

    def text(self) -> str:
        logic = "QF_NRA" if self.is_algebraic_over_reals else "ALL"
        return "\n".join([f"(set-logic {logic})", *self.lines, "(check-sat)\n"])

    def declare(self, name: str, integer: bool) -> str:
        self.lines.append(f"(declare-const {name} {'Int' if integer else 'Real'})")
        self.is_algebraic_over_reals &= not integer
        return f"(to_real {name})" if integer else name

    def require(self, formula: str) -> None:
        self.lines.append(f"(assert {formula})")

    def exp(self, argument: str) -> str:
        return f"(exp {argument})" if self.solver == "cvc5" else f"(^ euler {argument})"

    def term(self, node: Node) -> str:
        if node not in self.terms:
            self.is_algebraic_over_reals &= node.op not in TRANSCENDENTAL
            self.terms[node] = self.new_term(node, [self.term(arg) for arg in node.args])
        return self.terms[node]

    def new_term(self, node: Node, args: list[str]) -> str:
        if node.op == "number":
            size = f"(/ {abs(node.value.numerator)}.0 {node.value.denominator}.0)"
            return size if node.value >= 0 else f"(- {size})"
        if node.op == "pi":
            return "real.pi" if self.solver == "cvc5" else "pi"
        if node.op in NATIVE:
            return f"({node.op} {' '.join(args)})"
        a, b = args[0], args[-1]
        match node.op:
            case "^" if (power := node.args[1].natural()) is not None:
                return f"(* {self.term(number(1))} {' '.join([a] * power)})"
            case "^":
                return self.exp(f"(* {b} {self.term(Node('log', node.args[:1]))})")
            case "exp":
                return self.exp(a)
            case "atan":
                return f"({'arctan' if self.solver == 'cvc5' else 'atan'} {a})"
            case "abs":
                return f"(ite (< {a} 0.0) (- {a}) {a})"
            case "min" | "max":
                return f"(ite ({'<' if node.op == 'min' else '>'} {a} {b}) {a} {b})"
        new = self.declare(f"t{len(self.lines)}", node.op in ("floor", "ceil"))
        definitions = {
            "sqrt": f"(and (>= {new} 0.0) (= (* {new} {new}) {a}))",
            "cbrt": f"(= (* {new} {new} {new}) {a})",
            "log": f"(= {self.exp(new)} {a})",
            "floor": f"(and (<= {new} {a}) (< {a} (+ {new} 1.0)))",
            "ceil": f"(and (>= {new} {a}) (> {a} (- {new} 1.0)))",
        }
        self.require(definitions[node.op])
        return new
