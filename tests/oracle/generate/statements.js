// Random statements over nested data in storage and memory: copies, aliases, push, pop, delete and
// swaps. No expression has an effect, so the order of evaluation does not matter.

const VALUES = [
  { name: "uint8", literals: ["1", "2", "7", "250"], isNumber: true },
  { name: "uint", literals: ["3", "4", "5", "1e9"], isNumber: true },
  { name: "int16", literals: ["-1", "6", "-300", "9"], isNumber: true },
  { name: "bool", literals: ["true", "true", "false"] },
  { name: "bytes2", literals: ["0x0102", "0xff00"] },
];
const BYTE = { name: "bytes1", literals: ["0x41", "0xfe", "0x07"] };
const BYTES = { name: "bytes", element: BYTE, isDynamic: true };

const isValue = (type) => Boolean(type.literals);
const isPointer = (place) => /^p\d+$/.test(place.text);
const partsOf = (type) => type.fields ?? [type.element ?? type.value].filter(Boolean);
const contains = (type, test) => test(type) || partsOf(type).some((part) => contains(part, test));
const hasMapping = (type) => contains(type, (part) => part.value);

// solc's default code generator does not copy these from memory to storage.
const hasStructArray = (type) => contains(type, (part) => part.element?.fields);

class Statements {
  constructor(random) {
    this.random = random;
    this.structs = [];
    this.types = [random.pick(VALUES), random.pick(VALUES), BYTES];
    for (let count = 0; count < 4; count++) {
      this.types.push(this.compound());
    }
    const rich = () => this.types[3 + random.below(4)];
    const last = this.types.at(-1);
    this.roots = [last, last, rich(), rich()].map((type, index) => ({
      text: "abcd"[index],
      type,
      inStorage: true,
      guards: [],
    }));
  }

  compound() {
    const { random, types } = this;
    const part = () => (random.percent(50) ? types.at(-1) : random.pick(types));
    const element = part();
    const dynamic = () => ({ name: `${element.name}[]`, element, isDynamic: true });
    const struct = () => {
      const fields = random.list(2 + random.below(2), part);
      this.structs.push({ name: `S${this.structs.length}`, fields });
      return this.structs.at(-1);
    };
    const fixed = () => ({ name: `${element.name}[2]`, element });
    const mapping = () => ({ name: `mapping(uint => ${element.name})`, value: element });
    return random.percent(8) ? mapping() : random.choose(dynamic, dynamic, struct, struct, fixed);
  }

  // Every place below a root, by one choice of indices. Its guards keep those in range.
  below(place) {
    const { text, type, guards } = place;
    const step = (suffix, part, more = []) =>
      this.below({ ...place, text: text + suffix, type: part, guards: [...guards, ...more] });
    if (type.fields) {
      return [place, ...type.fields.flatMap((field, index) => step(`.${"xyz"[index]}`, field))];
    }
    const index = this.random.pick(["0", "0", "1", "n % 2"]);
    const bound = type.isDynamic ? [`${text}.length > ${index}`] : [];
    return [place, ...partsOf(type).flatMap((part) => step(`[${index}]`, part, bound))];
  }

  place(scope, test) {
    return this.random.pick(scope.flatMap((root) => this.below(root)).filter(test));
  }

  fresh(type) {
    const { random } = this;
    const parts = (types) => types.map((part) => this.fresh(part)).join(", ");
    if (isValue(type)) {
      const literal = random.pick(type.literals);
      return type.name === "bool" ? literal : `${type.name}(${literal})`;
    }
    if (type === BYTES) {
      return `bytes(hex"${random.hex(1 + random.below(3))}")`;
    }
    if (type.isDynamic) {
      return `new ${type.name}(${random.pick(["1", "2", "n"])})`;
    }
    return type.fields ? `${type.name}(${parts(type.fields)})` : `[${parts([type.element, type.element])}]`;
  }

  // Something that can be assigned to the place, if there is any.
  sourceFor(scope, { type, inStorage, text }) {
    const fromMemory = !(inStorage && hasStructArray(type));
    const usable = (place) =>
      place.type.name === type.name && place.text !== text && (fromMemory || place.inStorage);
    const found = this.place(scope, usable);
    const wantsFresh = !found || this.random.percent(isValue(type) ? 60 : 30);
    return wantsFresh && fromMemory ? { text: this.fresh(type), guards: [] } : found;
  }

  guarded(places, text) {
    if (places.includes(undefined)) {
      return undefined;
    }
    const guards = [...new Set(places.flatMap((place) => place.guards))];
    const bare = guards.length === 0 || this.random.percent(2);
    return bare ? text() : `if (${guards.join(" && ")}) ${text()}`;
  }

  // Assigning to a storage pointer would move it, and only storage can be its target.
  assignable(scope, test = () => true) {
    return this.place(scope, (place) => !hasMapping(place.type) && !isPointer(place) && test(place));
  }

  assign(scope, test) {
    const place = this.assignable(scope, test);
    const source = place && this.sourceFor(scope, place);
    return this.guarded([place, source], () => `${place.text} = ${source.text};`);
  }

  swap(scope) {
    const first = this.assignable(scope, ({ type }) => !hasStructArray(type));
    const second = first && this.assignable(scope, ({ type }) => type.name === first.type.name);
    const text = () => `(${first.text}, ${second.text}) = (${second.text}, ${first.text});`;
    return this.guarded([first, second], text);
  }

  update(scope) {
    const place = this.place(scope, ({ type }) => type.isNumber);
    const change = this.random.pick(["++", "++", " += 3", " *= 2", " ^= 5", "--"]);
    return this.guarded([place], () => `${place.text}${change};`);
  }

  remove(scope) {
    // solc's default code generator clears too much for one byte in memory.
    const removable = (place) =>
      !place.type.value && !isPointer(place) && (place.inStorage || place.type !== BYTE);
    const place = this.place(scope, removable);
    return this.guarded([place], () => `delete ${place.text};`);
  }

  push(scope) {
    const array = this.place(scope, ({ type, inStorage }) => type.isDynamic && inStorage);
    const type = array?.type.element;
    if (!array || hasMapping(type) || this.random.percent(25)) {
      return this.guarded([array], () => `${array.text}.push();`);
    }
    const source = this.sourceFor(scope, { type, inStorage: true });
    return this.guarded([array, source], () => `${array.text}.push(${source.text});`);
  }

  pop(scope) {
    const array = this.place(scope, ({ type, inStorage }) => type.isDynamic && inStorage);
    const filled = array && { guards: [...array.guards, `${array.text}.length > 0`] };
    return this.guarded([filled], () => `${array.text}.pop();`);
  }

  // A storage pointer, which may come to dangle, or a reference to memory.
  alias(scope, depth) {
    const place = this.place(scope, ({ type }) => !isValue(type) && type !== BYTES);
    const inStorage = place.inStorage && (hasMapping(place.type) || this.random.percent(60));
    const text = `${inStorage ? "p" : "q"}${scope.length}`;
    const root = { text, type: place.type, inStorage, guards: [] };
    const declared = `${place.type.name} ${inStorage ? "storage" : "memory"} ${text}`;
    const body = this.block([...scope, root, root, root], 2 + this.random.below(2), depth + 1);
    return this.guarded([place], () => `{ ${declared} = ${place.text}; ${body.join(" ")} }`);
  }

  loop(scope, depth) {
    const { random } = this;
    const counter = `i${depth}`;
    const leave = `if (${counter} == n) ${random.pick(["break", "continue"])};`;
    const [first, second] = this.block(scope, 2, depth + 1);
    const body = `${first} ${leave} ${second}`;
    return random.choose(
      () => `for (uint ${counter}; ${counter} < 2; ${counter}++) { ${body} }`,
      () => `{ uint ${counter}; while (${counter}++ < 2) { ${body} } }`,
      () => `{ uint ${counter}; do { ${body} } while (++${counter} < 2); }`,
    );
  }

  statement(scope, depth) {
    const makers = [
      () => this.assign(scope, ({ type }) => isValue(type)),
      () => this.assign(scope, ({ type }) => !isValue(type)),
      () => this.assign(scope, ({ type }) => !isValue(type)),
      () => this.push(scope),
      () => this.push(scope),
      () => this.swap(scope),
      () => this.update(scope),
      () => (this.random.percent(50) ? this.remove(scope) : this.pop(scope)),
    ];
    const nested = [() => this.alias(scope, depth), () => this.loop(scope, depth)];
    return this.random.choose(...makers, ...nested.slice(0, Math.max(0, 2 - depth)));
  }

  block(scope, count, depth) {
    const statements = [];
    while (statements.length < count) {
      const statement = this.statement(scope, depth);
      statements.push(...(statement ? [statement] : []));
    }
    return statements;
  }

  function(index) {
    const start = this.place(this.roots, ({ type }) => !isValue(type) && !hasMapping(type));
    const local = { text: "m", type: start?.type ?? BYTES, inStorage: false, guards: [] };
    const body = this.block([...this.roots, local, local], 4, 0);
    body.unshift(...(start ? [this.guarded([start], () => `m = ${start.text};`)] : []));
    const head = `function f${index}(uint n) public returns (${local.type.name} memory m)`;
    return [`${head} {`, ...body, "}"];
  }

  // Statements that give every part a value of its own, and arrays one or two elements.
  filled(text, type) {
    const number = "uint8(++k % 99)";
    if (isValue(type)) {
      const forms = { bool: "++k % 3 > 0", int16: `int8(${number})` };
      const form = type.name.startsWith("bytes") ? `bytes1(${number})` : forms[type.name];
      return `${text} = ${form ?? number};`;
    }
    return `fill${this.types.indexOf(type)}(${text});`;
  }

  filler(type, index) {
    const [part] = partsOf(type);
    const count = type.isDynamic ? "i < 1 || (i < 2 && k % 4 > 0)" : "i < 2";
    const body = type.fields
      ? type.fields.map((field, i) => this.filled(`p.${"xyz"[i]}`, field)).join(" ")
      : `for (uint i; ${count}; i++) ${this.filled(type.isDynamic ? "p.push()" : "p[i]", part)}`;
    return `function fill${index}(${type.name} storage p) internal { ${body} }`;
  }

  deployment() {
    const isUsed = (type) => this.roots.some((root) => contains(root.type, (part) => part === type));
    const fillers = this.types.flatMap((type, index) =>
      !isValue(type) && isUsed(type) ? [this.filler(type, index)] : [],
    );
    const calls = this.roots.map(({ text, type }) => this.filled(text, type));
    return [...fillers, `uint k; constructor() { ${calls.join(" ")} }`];
  }

  // What holds a mapping cannot be returned, so its parts are.
  shown() {
    const returnable = (place) => !hasMapping(place.type);
    return this.roots.flatMap((root) => {
      const places = this.below(root).filter(returnable);
      const outermost = (place) =>
        !places.some(({ text }) => text !== place.text && place.text.startsWith(text));
      return places.filter(outermost).slice(0, 2);
    });
  }

  viewer() {
    const places = this.shown();
    const results = places.map(({ type }, i) => `${type.name}${isValue(type) ? "" : " memory"} r${i}`);
    const body = places.map((place, i) => this.guarded([place], () => `r${i} = ${place.text};`));
    return `function show(uint n) public view returns (${results.join(", ")}) { ${body.join(" ")} }`;
  }
}

export function generateStatements(random) {
  const maker = new Statements(random);
  const fields = (type) => type.fields.map((field, index) => `${field.name} ${"xyz"[index]};`);
  const lines = [
    ...maker.structs.map((type) => `struct ${type.name} { ${fields(type).join(" ")} }`),
    maker.roots.map(({ type, text }) => `${type.name} ${text};`).join(" "),
    ...maker.deployment(),
    ...random.list(2, (index) => maker.function(index)).flat(),
    maker.viewer(),
  ];
  return { source: `contract C {\n${lines.join("\n")}\n}`, refused: [] };
}
