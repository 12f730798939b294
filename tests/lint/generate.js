// Random contracts that are dense in scopes, relays and lambdas, with calls that never revert and
// whose result depends on no order.
//
// Each state variable is in one of two banks. A round of calls only reads one bank, and updates the
// other by operations that commute. The rounds alternate, and each settles before the next.
// Now and then the generator writes what the toolchain may not take, so that lint has both answers.
import { Random } from "../oracle/random.js";

export const USERS = 4;
const TARGETS = 4;
const KEYS = 3;
const DEPTH = 3;

// `parts` are the paths to its numbers; `read` and `update` get its name and a maker of numbers.
const VARIABLES = [
  { type: "uint", parts: [""], read: (x) => x, update: (x, n) => `${x} += ${n()};` },
  { type: "uint", parts: [""], read: (x) => x, update: (x, n) => `${x} ^= ${n()};` },
  { type: "uint16", parts: [""], read: (x) => `uint(${x})`, update: (x, n) => `${x} ^= uint16(${n()});` },
  { type: "uint[]", parts: [".length"], read: (x) => `${x}.length`, update: (x) => `${x}.push(7);` },
  { type: "uint[2]", parts: ["[0]", "[1]"], read: (x) => `${x}[1]`, update: (x, n) => `${x}[${n()} % 2] += ${n()};` },
  {
    type: "mapping(uint => uint)",
    parts: ["[0]", "[1]"],
    read: (x, n) => `${x}[${n()} % 2]`,
    update: (x, n) => `${x}[${n()} % 2] += ${n()};`,
  },
  { type: "Pair", parts: [".a", ".b"], read: (x) => `${x}.a`, update: (x, n) => `${x}.a += ${n()}; ${x}.b |= uint8(${n()} % 9);` },
];

// The types of parameters and temporaries: a value from a number, and a number from a value.
const TEMPORARIES = {
  uint: { of: (n) => n, number: (x) => x },
  uint8: { of: (n) => `uint8(${n} % 200)`, number: (x) => `uint(${x})` },
  int256: { of: (n) => `-int(${n})`, number: (x) => `uint(-${x})` },
  bool: { of: (n) => `${n} % 2 == 0`, number: (x) => `uint(${x} ? 5 : 2)` },
  address: { number: (x) => `uint160(${x}) % uint(97)` },
  bytes32: { of: (n) => `keccak256(abi.encode(uint(${n})))`, number: (x) => `uint(${x}) % 97` },
  string: { of: (n) => `${n} % 2 == 0 ? "ab" : "xyz"`, number: (x) => `bytes(${x}).length` },
  "uint[]": { of: (n) => `new uint[](1 + ${n} % 2)`, number: (x) => `(${x}.length > 0 ? ${x}[0] + ${x}.length : 0)` },
};
const COMMON_TYPES = ["uint", "uint", "uint", "address", "uint[]", ...Object.keys(TEMPORARIES)];

const located = (type) => (type === "string" || type === "uint[]" ? `${type} memory` : type);
const isKeyed = (scope) => scope === "address" || scope.startsWith("uint");

// A context has the `scope` that the code runs in, the `bank` that it reads, its `depth` in calls
// and relays, and the `names` in reach. Of those, the transpiler knows the types of the `near` ones.
class Generator {
  constructor(name) {
    const random = (this.random = new Random(name));
    const widths = new Set(random.list(random.pick([0, 1, 1, 2]), () => random.pick([8, 32, 32, 32, 64, 160, 256])));
    this.scopes = ["global", "local", "address", ...[...widths].map((bits) => `uint${bits}`)];
    this.strides = { address: random.pick([1n, 1n, 259n, 2n ** 64n + 3n]) };
    for (const bits of widths) {
      this.strides[`uint${bits}`] = random.pick([1n, 7n, 2n ** BigInt(Math.min(bits, 64) - 2) + 1n]);
    }
    this.variables = this.scopes.flatMap((scope) =>
      [0, 1].map((bank) => ({ ...random.pick(VARIABLES), scope, bank, name: `${scope[0]}${scope.replace(/\D/g, "")}_${bank}` })),
    );
    this.functions = [];
    this.count = 0;
  }

  fresh(prefix) {
    return `${prefix}${this.count++}`;
  }

  isCareless() {
    return this.random.below(60) === 0;
  }

  variablesOf(context, bank, shared) {
    const reaches = (scope) => (scope === context.scope ? !(context.isUnscoped && isKeyed(scope)) : shared.includes(scope));
    return this.variables.filter((variable) => variable.bank === bank && reaches(variable.scope));
  }

  readable(context) {
    return this.variablesOf(context, context.bank, context.scope === "global" ? [] : ["local", "global"]);
  }

  operand(context) {
    const { random } = this;
    const state = () => {
      const variable = random.pick(this.readable(context));
      return variable.read(variable.name, () => this.named(context));
    };
    const own = () => (context.scope === "address" ? "uint160(msg.scope) % uint(97)" : "msg.scope % uint(97)");
    const sender = () => "uint160(msg.sender)";
    return random.choose(
      ...[state, state, () => this.named(context), () => this.named(context), () => this.named(context)],
      ...(isKeyed(context.scope) && !context.isUnscoped ? [own, own] : []),
      ...(context.depth === 0 ? [sender] : []),
      ...(random.percent(20) ? [() => "block.shardorder"] : []),
    );
  }

  named(context) {
    const { name, type } = this.random.pick(context.names) ?? {};
    return name ? TEMPORARIES[type].number(name) : `${1 + this.random.below(50)}`;
  }

  // Below 997, so that nothing overflows.
  number(context) {
    const second = this.random.percent(40) ? this.operand(context) : 1 + this.random.below(50);
    return `(${this.operand(context)} ${this.random.pick("++*")} uint(${second})) % 997`;
  }

  ownersOf(scope) {
    const targets = this.random.list(scope === "address" ? TARGETS : KEYS, (i) => BigInt(i) * this.strides[scope]);
    return [...new Set([...(scope === "address" ? this.random.list(USERS, BigInt) : []), ...targets])];
  }

  owner(context, scope) {
    const stride = this.strides[scope];
    const number = `${this.number(context)} % ${scope === "address" ? TARGETS : KEYS}${stride > 1n ? ` * ${stride}` : ""}`;
    return scope === "address" ? `address(uint160(${number}))` : `${scope}(${number})`;
  }

  value(context, type) {
    const stored = type === "uint[]" ? this.readable(context) : [];
    const alike = [...context.names, ...stored].filter((known) => known.type === type);
    if (alike.length && this.random.percent(60)) {
      return this.random.pick(alike).name;
    }
    if (type === "address" && context.scope === "address" && !context.isUnscoped && this.random.percent(40)) {
      return "msg.scope";
    }
    return type === "address" ? this.owner(context, type) : TEMPORARIES[type].of(this.number(context));
  }

  declaration(context) {
    const type = this.random.pick(COMMON_TYPES);
    const name = this.fresh("v");
    const line = `${located(type)} ${name} = ${this.value(context, type)};`;
    context.names.push({ name, type, near: true });
    return line;
  }

  // A relay has copied its values, so this must not reach it.
  assignment(context) {
    const { name, type } = this.random.pick(context.names.filter((known) => !known.isCounter)) ?? {};
    if (type === "uint[]") {
      return `if (${name}.length > 0) { ${name}[0] = ${this.number(context)}; }`;
    }
    return name ? `${name} = ${this.value(context, type)};` : this.update(context);
  }

  update(context) {
    const written = this.variablesOf(context, 1 - context.bank, context.scope === "global" ? [] : ["local"]);
    const variable = this.random.pick(written);
    return variable.update(variable.name, () => this.number(context));
  }

  control(context) {
    const inner = (...more) => ({ ...context, isNested: true, names: [...context.names.map((known) => ({ ...known, near: known.isParameter })), ...more] });
    if (this.random.percent(50)) {
      return `if (${this.number(context)} % 3 != 0) ${this.block(inner())} else { ${this.update(context)} }`;
    }
    const i = this.fresh("i");
    return `for (uint ${i} = 0; ${i} < 2; ${i}++) ${this.block(inner({ name: i, type: "uint", near: true, isCounter: true }))}`;
  }

  // An earlier function if one fits. Only finished ones are listed, so nothing recurs.
  callee(context, scope, isUnscoped = false) {
    const { bank, depth } = context;
    const fitting = this.functions.filter(
      (known) => known.scope === scope && known.bank === bank && known.depth > depth && known.isUnscoped === isUnscoped,
    );
    if (fitting.length && this.random.percent(60)) {
      return this.random.pick(fitting);
    }
    const types = this.random.list(this.random.below(3), () => this.random.pick(COMMON_TYPES));
    const visibility = this.isCareless() ? "private" : this.random.pick(["internal", "internal", "public"]);
    return this.define({ scope, bank, depth: depth + 1, isUnscoped }, types, visibility);
  }

  define(head, types, visibility) {
    const name = this.fresh("f");
    const names = types.map((type) => ({ name: this.fresh("p"), type, near: true, isParameter: true }));
    const parameters = names.map(({ name, type }) => `${located(type)} ${name}`).join(", ");
    const scope = head.isUnscoped ? "" : ` @${head.scope}`;
    const text = `function ${name}(${parameters})${scope} ${visibility} ${this.block({ ...head, names })}`;
    this.functions.push({ ...head, name, types, text });
    return this.functions.at(-1);
  }

  call(context) {
    const isUnscoped = this.random.percent(35);
    const shared = context.scope === "global" ? "global" : "local";
    const scope = isUnscoped || context.isUnscoped ? shared : this.random.pick([context.scope, shared]);
    const { name, types } = this.callee(context, scope, isUnscoped);
    const own = isKeyed(scope) && !this.isCareless() ? ["msg.scope"] : [];
    return `${name}(${[...own, ...types.map((type) => this.value(context, type))].join(", ")});`;
  }

  capture(context) {
    const known = this.random.pick(context.names.filter(({ near }) => near || this.isCareless()));
    const stored = this.random.pick(this.readable(context).filter(({ type }) => type in TEMPORARIES));
    const type = this.random.pick(COMMON_TYPES);
    const name = this.fresh("c");
    return this.random.choose(
      () => ({ name, type, text: `${this.isCareless() ? located(type) : type} ${name} = ${this.value(context, type)}` }),
      ...(known ? [() => ({ name: known.name, type: known.type, text: `^${known.name}` })] : []),
      ...(known ? [() => ({ name, type: known.type, text: `var ${name} = ${known.name}` })] : []),
      ...(stored ? [() => ({ name, type: stored.type, text: `var ${name} = ${stored.name}` })] : []),
    );
  }

  lambda(context, scope) {
    const drawn = this.random.list(this.random.below(3), () => this.capture(context));
    const captures = [...new Map(drawn.map((capture) => [capture.name, capture])).values()];
    const names = captures.map(({ name, type }) => ({ name, type, near: true, isParameter: true }));
    const body = this.block({ scope, bank: context.bank, depth: context.depth + 1, names });
    return `(${captures.map(({ text }) => text).join(", ")}) ${body}`;
  }

  relay(context) {
    const scope = this.random.pick([...this.scopes, "address"]);
    const isLambda = this.random.percent(scope.startsWith("uint") && scope !== "uint32" ? 95 : 55);
    let before = "";
    let target = scope === "local" ? "locals" : scope;
    if (isKeyed(scope)) {
      target = scope === "address" ? this.value(context, scope) : this.owner(context, scope);
      const isNear = target === "msg.scope" || context.names.some(({ name, near }) => near && name === target);
      if (isLambda && !isNear && !this.isCareless()) {
        const name = this.fresh("t");
        [before, target] = [`${scope} ${name} = ${target}; `, name];
      }
    }
    if (isLambda) {
      return `${before}relay@${target} ${this.lambda(context, scope)}`;
    }
    const { name, types } = this.callee(context, scope);
    return `relay@${target} ${name}(${types.map((type) => this.value(context, type)).join(", ")});`;
  }

  block(context) {
    const { random } = this;
    const lines = random.percent(30) ? [this.declaration(context)] : [];
    const goesOn = () => context.depth < DEPTH && this.count < 14 * (context.bank + 1);
    if (context.depth === 0 || (goesOn() && random.percent(60))) {
      lines.push(this.relay(context));
    }
    if (random.percent(25)) {
      lines.push(this.assignment(context));
    }
    if (goesOn() && random.percent(50)) {
      lines.push(random.choose(() => this.call(context), () => this.relay(context), () => (context.isNested ? this.call(context) : this.control(context))));
    }
    return `{ ${[...lines, this.update(context)].join(" ")} }`;
  }

  // The simulator passes the sender to an engine's function, and a global call comes from zero.
  entry(bank) {
    const scope = this.random.pick(["address", "address", "address", "global", "local"]);
    const drawn = this.random.list(1 + this.random.below(2), () => this.random.pick(["uint", "uint", "address"]));
    return this.define({ scope, bank, depth: 0, isUnscoped: false }, scope === "local" ? ["address", ...drawn] : drawn, "public");
  }

  callOf({ name, scope, types }) {
    const from = scope === "global" ? 0 : this.random.below(USERS);
    const draw = (type, i) => (scope === "local" && i === 0 ? from : this.random.below(type === "address" ? USERS : 100));
    return { name, scope, from, types, values: types.map(draw) };
  }
}

export function generateCase(number) {
  const generator = new Generator(`toolchain ${number}`);
  const { random, variables, functions } = generator;
  const entries = [0, 1].map((bank) => generator.entry(bank));
  const members = [
    ...(variables.some(({ type }) => type === "Pair") ? ["struct Pair { uint a; uint8 b; }"] : []),
    ...variables.map(({ type, scope, name }) => `${type} @${scope} ${name};`),
    ...functions.map(({ text }) => text),
  ];
  const engines = random.pick([1, 2, 2, 4, 4, 8]);
  const owners = (scope) => (isKeyed(scope) ? generator.ownersOf(scope) : random.list(scope === "local" ? engines : 1, BigInt));
  return {
    source: `contract C {\n${members.join("\n")}\n}\n`,
    engines,
    rounds: [0, 1, 0].map((bank) => random.list(1 + random.below(3), () => generator.callOf(entries[bank]))),
    state: generator.scopes.map((scope) => ({
      scope,
      owners: owners(scope),
      variables: variables.filter((variable) => variable.scope === scope),
    })),
  };
}
