"""Every mutant of a C file, from clang's syntax tree."""

import hashlib
import re
from collections import Counter
from dataclasses import dataclass
from typing import Iterator

from clang.cindex import Cursor, CursorKind, Diagnostic, Index, TypeKind

BINARY = {"<": "<=", "<=": "<", ">": ">=", ">=": ">", "==": "!=", "!=": "==",
          "+": "-", "-": "+", "*": "+", "/": "*", "%": "/", "&": "|", "|": "&", "^": "|", "<<": ">>", ">>": "<<",
          "+=": "-=", "-=": "+=", "*=": "+=", "|=": "&=", "&=": "|=", "^=": "|="}
UNARY = {"++": "--", "--": "++", "!": "", "~": ""}
LOOPS = {CursorKind.WHILE_STMT, CursorKind.DO_STMT, CursorKind.FOR_STMT}
COMPOUND = LOOPS | {CursorKind.IF_STMT, CursorKind.SWITCH_STMT}
LABELS = {CursorKind.CASE_STMT, CursorKind.DEFAULT_STMT}
CONSTANT = {CursorKind.ENUM_DECL, CursorKind.STATIC_ASSERT, CursorKind.CXX_UNARY_EXPR}  # the last is sizeof
NEVER_FAILS = re.compile(r"(assert|__builtin_unreachable|\(void\))\W")


@dataclass(frozen=True)
class Site:
    """Text that gives way to `replacement` while its mutant is on."""

    start: int
    end: int
    replacement: str
    is_statement: bool


@dataclass(frozen=True)
class Mutant:
    file: str
    line: int
    function: str
    operator: str
    change: str
    sites: tuple[Site, ...]
    ordinal: int = 0  # among those of the function that read the same

    @property
    def key(self) -> str:
        """It stays the same while the mutated text stays in its function."""
        return hashlib.sha256(f"{self.file} {self.function} {self.change} {self.ordinal}".encode()).hexdigest()[:8]


Change = tuple[str, str, tuple[Site, ...]]  # the operator, its words, and where


def squeeze(text: str) -> str:
    return " ".join(re.sub(r"/\*.*?\*/", " ", text, flags=re.DOTALL).split())


class Mutator:
    def __init__(self, text: str) -> None:
        self.text = text

    def read(self, node: Cursor) -> str:
        return self.text[node.extent.start.offset : node.extent.end.offset]

    def between(self, left: Cursor, right: Cursor) -> str:
        """Empty inside a macro, whose parts have no place of their own."""
        return self.text[left.extent.end.offset : right.extent.start.offset].strip()

    def expression(self, operator: str, node: Cursor, replacement: str) -> Change:
        site = Site(node.extent.start.offset, node.extent.end.offset, replacement, False)
        return operator, f"{squeeze(self.read(node))} => {squeeze(replacement)}", (site,)

    def condition(self, node: Cursor, values: list[str]) -> Iterator[Change]:
        for value in values:
            yield self.expression("condition", node, value)
        yield from self.inside(node, is_condition=True)

    def binary(self, node: Cursor, parts: list[Cursor], is_condition: bool) -> Iterator[Change]:
        left, right = parts
        operator = self.between(left, right)
        if operator in ("&&", "||"):
            for part in parts:
                yield from self.condition(part, ["true" if operator == "&&" else "false"])
            return
        negates_condition = is_condition and operator in ("==", "!=")
        is_pointer_difference = operator == "-" and right.type.get_canonical().kind == TypeKind.POINTER
        if operator in BINARY and not negates_condition and not is_pointer_difference:
            operands = [f"({self.read(part)})" if part.kind == CursorKind.BINARY_OPERATOR else self.read(part)
                        for part in parts]
            yield self.expression("operator", node, f" {BINARY[operator]} ".join(operands))
        for part in parts:
            yield from self.inside(part)

    def unary(self, node: Cursor, operand: Cursor, is_condition: bool) -> Iterator[Change]:
        whole, inner = self.read(node), self.read(operand)
        is_prefix = whole.endswith(inner)
        operator = whole.removesuffix(inner) if is_prefix else whole.removeprefix(inner)
        if operator in UNARY and not (is_condition and operator == "!"):
            other = UNARY[operator]
            yield self.expression("operator", node, other + inner if is_prefix else inner + other)
        yield from self.inside(operand, is_condition and operator == "!")

    def is_test(self, statement: Cursor, part: Cursor) -> bool:
        before = self.text[: part.extent.start.offset].rstrip()
        after = self.text[part.extent.end.offset :].lstrip()
        if statement.kind == CursorKind.FOR_STMT:
            return before.endswith(";") and after.startswith(";")
        return re.search(r"\b(if|while) \($", before[-8:]) is not None and after.startswith(")")

    def whole_statement(self, node: Cursor) -> Site:
        """With its semicolon, which clang leaves out of an expression."""
        end = node.extent.end.offset
        return Site(node.extent.start.offset, end + self.text.startswith(";", end), "", True)

    def is_simple(self, node: Cursor) -> bool:
        is_macro = node.kind == CursorKind.DO_STMT and not self.read(node).startswith("do ")
        return (node.kind.is_expression() or is_macro) and not NEVER_FAILS.match(self.read(node))

    def may_interfere(self, first: str, second: str) -> bool:
        """Both call something, or one assigns to a name that the other mentions."""
        if all(re.search(r"\w\(", text) for text in (first, second)):
            return True
        return any(re.search(rf"\b{name}\b", other)
                   for text, other in ((first, second), (second, first))
                   for name in re.findall(r"(\w+)(?: [-+|&]?= |\+\+|--)", text))

    def block(self, parts: list[Cursor]) -> Iterator[Change]:
        last: Site | None = None
        for node in parts:
            while node.kind in LABELS:
                node, last = list(node.get_children())[-1], None
            site = self.whole_statement(node)
            text = self.text[site.start : site.end]
            if self.is_simple(node) or node.kind in (CursorKind.BREAK_STMT, CursorKind.CONTINUE_STMT):
                yield "dropped", f"drop {squeeze(text)}", (site,)
            movable = self.is_simple(node) or node.kind in COMPOUND and not NEVER_FAILS.match(text)
            earlier = self.text[last.start : last.end] if last else ""
            if last and movable and self.may_interfere(earlier, text):
                yield ("swapped", f"swap {squeeze(earlier)} <=> {squeeze(text)}",
                       (Site(last.start, last.end, text, True), Site(site.start, site.end, earlier, True)))
            last = site if movable else None
            yield from self.inside(node)

    def inside(self, node: Cursor, is_condition: bool = False) -> Iterator[Change]:
        kind, text = node.kind, self.read(node)
        if kind in CONSTANT or text.startswith("static ") and kind == CursorKind.DECL_STMT or NEVER_FAILS.match(text):
            return
        parts = list(node.get_children())
        if kind == CursorKind.VAR_DECL:
            parts = [part for part in parts[-1:] if "=" in text]  # an array's length must stay constant
        if kind == CursorKind.COMPOUND_STMT:
            yield from self.block(parts) if text.startswith("{") else ()
        elif kind in (CursorKind.BINARY_OPERATOR, CursorKind.COMPOUND_ASSIGNMENT_OPERATOR):
            yield from self.binary(node, parts, is_condition)
        elif kind == CursorKind.UNARY_OPERATOR:
            yield from self.unary(node, parts[0], is_condition)
        elif kind == CursorKind.CONDITIONAL_OPERATOR and self.between(parts[0], parts[1]) == "?":
            yield from self.condition(parts[0], ["true", "false"])
            for part in parts[1:]:
                yield from self.inside(part)
        else:
            for part in parts:
                if kind in COMPOUND and self.is_test(node, part):
                    yield from self.condition(part, ["false"] if kind in LOOPS else ["true", "false"])
                else:
                    is_wrapper = kind in (CursorKind.PAREN_EXPR, CursorKind.UNEXPOSED_EXPR)
                    yield from self.inside(part, is_condition and is_wrapper)


def mutants_of(file: str, text: str, flags: list[str]) -> Iterator[Mutant]:
    """`text` has one character for each byte of the file."""
    unit = Index.create().parse(file, ["-xc", *flags])
    for complaint in unit.diagnostics:
        if complaint.severity >= Diagnostic.Error:
            raise SystemExit(f"mutation: {complaint}")
    seen: Counter[tuple[str, str]] = Counter()
    for function in unit.cursor.get_children():
        if function.kind != CursorKind.FUNCTION_DECL or function.location.file.name != file:
            continue
        bodies = [part for part in function.get_children() if part.kind == CursorKind.COMPOUND_STMT]
        for operator, change, sites in (found for body in bodies for found in Mutator(text).inside(body)):
            line = text.count("\n", 0, sites[0].start) + 1
            yield Mutant(file, line, function.spelling, operator, change, sites, seen[function.spelling, change])
            seen[function.spelling, change] += 1
