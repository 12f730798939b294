// Between the EVM's encoding of values and a scenario's spelling of them.

const WORD = 64; // hex digits

// An entry of solc's ABI as a tree. The members of enums are read from the source.
export function typeOf({ type, internalType, components, name }, source) {
  const array = /^(.*)\[(\d*)\]$/.exec(type);
  if (array) {
    const inner = { type: array[1], internalType: internalType.replace(/\[\d*\]$/, ""), components };
    const length = array[2] ? Number(array[2]) : undefined;
    return { name, kind: "array", element: typeOf(inner, source), length };
  }
  if (components) {
    return { name, kind: "struct", fields: components.map((field) => typeOf(field, source)) };
  }
  if (internalType.startsWith("enum ")) {
    const declared = new RegExp(`enum ${/\w+$/.exec(internalType)} *{([^}]*)}`).exec(source);
    return { name, kind: "enum", members: declared[1].match(/\w+/g) };
  }
  const [, kind, size] = /^([a-z]+)(\d*)$/.exec(type);
  return { name, kind: kind === "bytes" && size ? "fixed" : kind, size: Number(size) };
}

// As it stands in a selector.
export function canonical({ type, components }) {
  return components ? type.replace("tuple", `(${components.map(canonical)})`) : type;
}

function isDynamic(type) {
  if (type.kind === "array") {
    return type.length === undefined || isDynamic(type.element);
  }
  return type.kind === "struct" ? type.fields.some(isDynamic) : /string|bytes/.test(type.kind);
}

function headDigits(type) {
  if (!isDynamic(type) && type.kind === "array") {
    return type.length * headDigits(type.element);
  }
  if (!isDynamic(type) && type.kind === "struct") {
    return type.fields.reduce((sum, field) => sum + headDigits(field), 0);
  }
  return WORD;
}

const word = (number) => BigInt.asUintN(256, BigInt(number)).toString(16).padStart(WORD, "0");
const padded = (digits) => digits.padEnd(Math.ceil(digits.length / WORD) * WORD, "0");
const sized = (digits) => word(digits.length / 2) + padded(digits);

export function spellInteger(number) {
  return Number.isSafeInteger(Number(number) * 1000) ? Number(number) : String(number);
}

function spellString(digits) {
  const text = Buffer.from(digits, "hex").toString();
  return /[\0\ufffd]/.test(text) ? { hex: `0x${digits}` } : text;
}

function encode(type, value) {
  switch (type.kind) {
    case "array": {
      const elements = encodeAll(Array(value.length).fill(type.element), value);
      return type.length === undefined ? word(value.length) + elements : elements;
    }
    case "struct":
      return encodeAll(type.fields, Object.values(value));
    case "enum":
      return word(type.members.indexOf(value));
    case "string":
      return sized(Buffer.from(value).toString("hex"));
    case "bytes":
      return sized(value.slice(2));
    case "fixed":
      return padded(value.slice(2));
    default:
      return word(value);
  }
}

export function encodeAll(types, values) {
  const headSize = types.reduce((sum, type) => sum + headDigits(type), 0);
  let [heads, tails] = ["", ""];
  types.forEach((type, index) => {
    const encoded = encode(type, values[index]);
    heads += isDynamic(type) ? word((headSize + tails.length) / 2) : encoded;
    tails += isDynamic(type) ? encoded : "";
  });
  return heads + tails;
}

function decode(type, digits) {
  const first = BigInt(`0x${digits.slice(0, WORD)}`);
  const content = () => digits.slice(WORD, WORD + 2 * Number(first));
  switch (type.kind) {
    case "array":
      return type.length === undefined
        ? decodeAll(Array(Number(first)).fill(type.element), digits.slice(WORD))
        : decodeAll(Array(type.length).fill(type.element), digits);
    case "struct": {
      const values = decodeAll(type.fields, digits);
      return Object.fromEntries(type.fields.map(({ name }, index) => [name, values[index]]));
    }
    case "enum":
      return type.members[Number(first)];
    case "string":
      return spellString(content());
    case "bytes":
      return `0x${content()}`;
    case "fixed":
      return `0x${digits.slice(0, 2 * type.size)}`;
    case "bool":
      return first !== 0n;
    case "address":
      return `0x${first.toString(16)}`;
    default:
      return spellInteger(type.kind === "int" ? BigInt.asIntN(256, first) : first);
  }
}

export function decodeAll(types, digits) {
  let at = 0;
  return types.map((type) => {
    const start = isDynamic(type) ? 2 * Number(`0x${digits.slice(at, at + WORD)}`) : at;
    at += headDigits(type);
    return decode(type, digits.slice(start));
  });
}
