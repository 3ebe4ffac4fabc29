"""The mutants of a source file: each is one function with one small fault.

The faults are those that make a checker lenient or wrong: a comparison that is off by an edge or
tests one side only, a forgotten factor, sign, condition or statement, and a twin in the place of a
name. Text is left alone, and so is whatever only words a rejection.
"""

from __future__ import annotations
import __future__

import ast
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from types import CodeType
from typing import Any

_COMPARISONS: dict[type[ast.cmpop], list[type[ast.cmpop]]] = {
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.GtE],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE],
    ast.Eq: [ast.NotEq, ast.LtE, ast.GtE],
    ast.NotEq: [ast.Eq, ast.Lt, ast.Gt],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
}
_OPERATORS: dict[type[ast.operator], type[ast.operator]] = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Add,
    ast.Div: ast.Mult,
    ast.FloorDiv: ast.Mult,
    ast.Mod: ast.FloorDiv,
    ast.BitAnd: ast.BitOr,
    ast.BitOr: ast.BitAnd,
    ast.BitXor: ast.Sub,
}
_PAIRS = [
    *[("lower", "upper"), ("low", "high"), ("rows", "columns"), ("primal", "dual")],
    *[("first", "second"), ("first_case", "second_case"), ("numerator", "denominator")],
    *[("AT_LEAST", "AT_MOST"), ("ZERO", "ONE"), ("min", "max"), ("any", "all")],
]
_TWINS = dict(_PAIRS) | {second: first for first, second in _PAIRS}
_WORDING = ("Rejection", "TypeError")

#: A node, and the field and perhaps the position at which its parent holds it.
_Place = tuple[ast.AST, ast.AST, str, int | None]


@dataclass(frozen=True)
class Mutant:
    """`change` names it within `function`, in words that outlast edits elsewhere."""

    path: Path
    function: str
    change: str
    #: A test can notice the fault only if it runs one of these lines.
    lines: range
    tree: ast.FunctionDef
    place: _Place
    fault: ast.AST

    def compiled(self) -> CodeType:
        """The code of the function with the fault."""
        _put(self.place, self.fault)
        try:
            return _compiled(self.tree, self.path)
        finally:
            _put(self.place, self.place[0])

    def original(self) -> CodeType:
        """The code of the function as it is."""
        return _compiled(self.tree, self.path)


def mutants(path: Path) -> Iterator[Mutant]:
    """Every mutant of the functions and methods in a file."""
    for name, tree in _functions(ast.parse(path.read_text(encoding="utf-8"))):
        seen: Counter[str] = Counter()
        for place, line in _places(tree, tree.lineno):
            node: Any = place[0]
            before = ast.unparse(node).partition("\n")[0]
            for fault in _faults(node, place[2]):
                change = f"{before} -> {ast.unparse(fault)}"
                seen[change] += 1
                change += f" #{seen[change]}" if seen[change] > 1 else ""
                yield Mutant(
                    path, name, change, range(line, node.end_lineno + 1), tree, place, fault
                )


def _functions(scope: ast.Module | ast.ClassDef) -> Iterator[tuple[str, ast.FunctionDef]]:
    for node in scope.body:
        if isinstance(node, ast.FunctionDef):
            yield node.name, node
        elif isinstance(node, ast.ClassDef):
            yield from ((f"{node.name}.{name}", tree) for name, tree in _functions(node))


def _places(parent: ast.AST, line: int) -> Iterator[tuple[_Place, int]]:
    """The nodes that may be mutated, each with the first line of its statement."""
    for field, value in ast.iter_fields(parent):
        if field == "annotation" or (isinstance(parent, ast.FunctionDef) and field != "body"):
            continue
        for index, node in enumerate(value) if isinstance(value, list) else [(None, value)]:
            if isinstance(node, ast.AST) and not _is_left_alone(parent, field, index or 0):
                start = node.lineno if isinstance(node, ast.stmt) else line
                yield (node, parent, field, index), start
                yield from _places(node, start)


def _is_left_alone(parent: ast.AST, field: str, index: int) -> bool:
    """The wording of a rejection, but not its amount; `strict=True` in `zip`; and types."""
    match parent, field:
        case ast.Call(func=ast.Name(id=name)), "args":
            wording = (name in _WORDING and index < 2) or (name == "require" and index > 0)
            return wording or (name == "isinstance" and index > 0)
        case ast.Call(func=ast.Name(id="zip")), "keywords":
            return True
    return False


def _faults(node: ast.AST, field: str) -> Iterator[ast.AST]:
    if field in ("test", "ifs"):
        yield from (ast.Constant(False), ast.Constant(True))
    match node:
        case ast.Compare(left=left, ops=ops, comparators=others):
            for k, op in enumerate(ops):
                faults = _COMPARISONS[type(op)]
                for fault in faults[:1] if any(map(_is_unordered, [left, *others])) else faults:
                    yield ast.Compare(left, [*ops[:k], fault(), *ops[k + 1 :]], others)
        case ast.BoolOp(op=connective, values=values):
            for k in range(len(values)):
                rest = values[:k] + values[k + 1 :]
                yield ast.BoolOp(connective, rest) if len(rest) > 1 else rest[0]
        case ast.BinOp(left=left, op=operator, right=right):
            if type(operator) in _OPERATORS:
                yield ast.BinOp(left, _OPERATORS[type(operator)](), right)
            yield from (left, right)
        case ast.UnaryOp(operand=operand) | ast.Call(func=ast.Name(id="abs"), args=[operand]):
            yield operand
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(number)):
            yield from (ast.Constant(number + 1), ast.Constant(number - 1))
        case ast.Name(id=name, ctx=ast.Load()) if name in _TWINS:
            yield ast.Name(_TWINS[name], ast.Load())
        case ast.Attribute(value=owner, attr=name, ctx=ast.Load()) if name in _TWINS:
            yield ast.Attribute(owner, _TWINS[name], ast.Load())
        case ast.AugAssign(target=target, op=operator, value=operand):
            yield from (ast.Pass(), ast.AugAssign(target, _OPERATORS[type(operator)](), operand))
        case ast.Expr(value=ast.Call() | ast.Yield() | ast.YieldFrom()) | ast.Assign():
            yield ast.Pass()
        case ast.Continue():
            yield ast.Break()


def _is_unordered(node: ast.expr) -> bool:
    """Whether it is plainly text or a tuple, of which "less" would be no natural slip."""
    return isinstance(node, ast.Tuple) or isinstance(getattr(node, "value", None), str)


def _put(place: _Place, node: ast.AST) -> None:
    _, parent, field, index = place
    if index is None:
        setattr(parent, field, node)
    else:
        getattr(parent, field)[index] = node


def _compiled(tree: ast.FunctionDef, path: Path) -> CodeType:
    module = ast.fix_missing_locations(ast.Module([tree], []))
    code = compile(module, path, "exec", __future__.annotations.compiler_flag)
    return next(c for c in code.co_consts if isinstance(c, CodeType) and c.co_name == tree.name)
