// Random expressions over mixed widths, signs, conversions and constants. They are only roughly
// typed: solc decides which are valid, and the others become programs that must be refused.
// None has an effect, so the order of evaluation does not matter.
import { errorsIn, isZeroDivisor } from "../solc.js";

const FUNCTIONS = 7;
const WIDTHS = [8, 8, 16, 32, 64, 72, 128, 160, 256, 256];
const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="];
const ARITHMETIC = ["+", "+", "-", "-", "*", "*", "/", "%", "&", "|", "^"];
const UNITS = ["wei", "gwei", "ether", "seconds", "minutes", "hours", "days", "weeks"];
const BOOL = { kind: "bool", bits: 1 };

const spell = ({ kind, bits }) =>
  kind === "bool" ? kind : `${kind}${kind === "bytes" ? bits / 8 : bits}`;

class Expressions {
  constructor(random) {
    this.random = random;
    const kinds = ["uint", "uint", "int", "int", "bytes"];
    this.variables = kinds.map((kind, index) => ({ ...this.type(kind), name: "abcde"[index] }));
  }

  type(kind = this.random.pick(["uint", "uint", "int", "int", "bytes"])) {
    const { random } = this;
    return { kind, bits: random.percent(80) ? random.pick(WIDTHS) : 8 + 8 * random.below(32) };
  }

  narrower({ kind, bits }) {
    return { kind, bits: this.random.percent(60) ? bits : Math.min(bits, this.type().bits) };
  }

  // One step at a time, as Solidity requires: first the width, then the kind.
  converted(text, from, to) {
    if (from.kind === to.kind || from.bits === to.bits) {
      const direct = from.kind === to.kind || from.kind === "uint" || to.kind === "uint";
      return `${spell(to)}(${direct ? text : `uint${to.bits}(${text})`})`;
    }
    const step = this.random.percent(50) ? { ...from, bits: to.bits } : { ...to, bits: from.bits };
    return this.converted(this.converted(text, from, step), step, to);
  }

  constant(depth) {
    const { random } = this;
    if (depth <= 0) {
      return random.choose(
        () => `${random.below(10)}`,
        () => `${random.below(10)}`,
        () => `${random.pick([127, 128, 255, 256, "1_000", "1e2", "25e-1", "0.5", ".25", "0xf"])}`,
        () => `${random.pick([1, 2, 0.5])} ${random.pick(UNITS)}`,
      );
    }
    const operand = () => this.constant(depth - 1 - random.below(2));
    return random.choose(
      () => `(${operand()} ${random.pick(ARITHMETIC)} ${operand()})`,
      () => `(${operand()} ${random.pick(ARITHMETIC)} ${operand()} * 4)`,
      () => `(${operand()} ${random.pick(["**", "<<", ">>"])} ${random.below(9) - 1})`,
      () => `(${random.pick(["-", "~"])}${operand()})`,
    );
  }

  literal(type) {
    const { random } = this;
    if (type.kind === "bytes") {
      return random.pick([`0x${random.hex(type.bits / 8)}`, `hex"${random.hex(1)}"`, '"z"', "0"]);
    }
    return random.choose(
      () => `${random.integer(Math.min(type.bits, 72), type.kind === "int")}`,
      () => `${1 + random.below(9)}`,
      () => `type(${spell(this.narrower(type))}).${random.pick(["min", "max"])}`,
      () => this.constant(random.below(3)),
    );
  }

  variable(type) {
    const fitting = this.variables.filter(({ kind, bits }) => kind === type.kind && bits <= type.bits);
    if (fitting.length && this.random.percent(85)) {
      return this.random.pick(fitting).name;
    }
    const variable = this.random.pick(this.variables);
    return this.converted(variable.name, variable, type);
  }

  // Now and then without parentheses, to try precedence.
  binary(left, operator, right) {
    return this.random.percent(15) ? `${left} ${operator} ${right}` : `(${left} ${operator} ${right})`;
  }

  operand(type, depth) {
    return this.random.percent(25) ? this.literal(type) : this.make(this.narrower(type), depth - 1);
  }

  distance(depth) {
    const { random } = this;
    return random.choose(
      () => `${random.below(4)}`,
      () => `${random.pick([7, 8, 64, 255, 256])}`,
      () => `(${this.variable(this.type("uint"))} % ${random.pick([3, 9, 70])})`,
      () => this.make(this.type("uint"), depth - 2),
    );
  }

  condition(depth) {
    const { random } = this;
    if (depth > 1 && random.percent(35)) {
      const side = () => `${random.pick(["", "", "!"])}(${this.condition(depth - 1)})`;
      return this.binary(side(), random.pick(["&&", "||", "=="]), side());
    }
    const type = this.type();
    return this.binary(this.make(type, depth - 1), random.pick(COMPARISONS), this.operand(type, depth));
  }

  // Of a type that converts implicitly to `type`, unless it strays on purpose.
  make(wanted, depth) {
    const { random } = this;
    const type = random.percent(2) ? this.type() : wanted;
    if (depth <= 0) {
      return this.variable(type);
    }
    const inner = () => this.make(type, depth - 1);
    const other = () => this.operand(type, depth);
    const operators = type.kind === "bytes" ? ["&", "|", "^"] : ARITHMETIC;
    const shifts = type.kind === "bytes" ? ["<<", ">>"] : ["<<", ">>", "**"];
    const from = this.type();
    return random.choose(
      () => this.binary(inner(), random.pick(operators), other()),
      () => this.binary(inner(), random.pick(operators), other()),
      () => this.binary(other(), random.pick(operators), inner()),
      () => this.binary(random.percent(85) ? inner() : other(), random.pick(shifts), this.distance(depth)),
      () => `(${type.kind === "int" && random.percent(60) ? "-" : "~"}${inner()})`,
      () => `(${this.condition(depth - 1)} ? ${other()} : ${other()})`,
      () => this.converted(`${spell(from)}(${this.make(from, depth - 1)})`, from, type),
      () => this.special(type, depth),
    );
  }

  special(type, depth) {
    const { random } = this;
    const word = { kind: "uint", bits: 256 };
    const operands = () => random.list(3, () => this.operand(word, depth - 1)).join(", ");
    const byte = () => `${this.variable(this.type("bytes"))}[${this.distance(0)}]`;
    return random.choose(
      () => this.converted(`${random.pick(["addmod", "mulmod"])}(${operands()})`, word, type),
      () => this.converted(byte(), { kind: "bytes", bits: 8 }, type),
      () => `[${this.variable(type)}, ${this.operand(type, depth)}][${random.below(2)}]`,
      () => `${spell(type)}(${this.literal(type)})`,
    );
  }

  // On one line, so that an error's line names it.
  function(index) {
    const { random } = this;
    const type = random.percent(12) ? BOOL : this.type();
    const depth = 1 + random.below(3);
    let body = `return ${type === BOOL ? this.condition(depth) : this.make(type, depth)};`;
    if (type !== BOOL && random.percent(20)) {
      const update = random.choose(
        () => `r ${random.pick(ARITHMETIC)}= ${this.operand(type, depth)}`,
        () => `r ${random.pick(["<<", ">>"])}= ${this.distance(depth)}`,
        () => random.pick(["r++", "r--", "++r", "--r"]),
      );
      body = `r = ${this.variable(type)}; ${update};`;
    }
    body = random.percent(35) ? `unchecked { ${body} }` : body;
    return `function f${index}() public view returns (${spell(type)} r) { ${body} }`;
  }
}

// A packed encoding shows the width of an expression's own type, which no conversion has hidden.
class PackedExpressions extends Expressions {
  function(index) {
    const parts = this.random.list(3, () => this.make(this.type(), 1));
    const encoder = this.random.percent(80) ? "encodePacked" : "encode";
    return `function f${index}() public view returns (bytes memory) { unchecked { return abi.${encoder}(${parts.join(", ")}); } }`;
  }
}

export const generateExpressions = (random) => generate(new Expressions(random));
export const generateWidths = (random) => generate(new PackedExpressions(random));

function generate(maker) {
  const { variables } = maker;
  const state = variables.map((variable) => `${spell(variable)} ${variable.name};`).join(" ");
  const parameters = variables.map((variable) => `${spell(variable)} ${variable.name}_`);
  const assignments = variables.map(({ name }) => `${name} = ${name}_;`);
  const setter = `function set(${parameters.join(", ")}) public { ${assignments.join(" ")} }`;
  const wrap = (lines) => `contract C { ${state}\n${lines.join("\n")}\n}`;
  const refused = [];
  let functions = [];
  for (let made = 0; ; ) {
    while (functions.length < FUNCTIONS) {
      functions.push(maker.function(made++));
    }
    const errors = errorsIn(wrap(functions));
    const linesOf = (some) => new Set(some.map(({ line }) => functions[line - 1]));
    if (errors.length === 0) {
      return { source: wrap([setter, ...functions]), refused };
    }
    const faulty = linesOf(errors);
    linesOf(errors.filter((error) => !isZeroDivisor(error))).forEach((line) => refused.push(wrap([line])));
    functions = functions.filter((line) => !faulty.has(line));
  }
}
