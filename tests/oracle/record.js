// Calls every function of a contract on the EVM, and writes down the answers as a scenario.
import { canonical, decodeAll, encodeAll, spellInteger, typeOf } from "./abi.js";
import { deploy } from "./evm.js";
import { Random } from "./random.js";
import { compile } from "./solc.js";

const USERS = ["0xa1", "0xb2", "0xc3"];
const TEXTS = ["", "a", "ab", "déjà 中", "thirty-one bytes, the short form", "x".repeat(33)];
const ROUNDS = 3;
const DEPLOYMENT_ATTEMPTS = 20;

// Parameters named i, j, k and n are indices and counts, and stay small.
function draw(random, type) {
  switch (type.kind) {
    case "array":
      return random.list(type.length ?? random.below(4), () => draw(random, type.element));
    case "struct":
      return Object.fromEntries(type.fields.map((field) => [field.name, draw(random, field)]));
    case "enum":
      return random.pick(type.members);
    case "string":
      return random.pick(TEXTS);
    case "bytes":
      return `0x${random.hex(random.pick([0, 1, 2, 3, 5, 32]))}`;
    case "fixed":
      return `0x${random.hex(type.size)}`;
    case "bool":
      return random.percent(50);
    case "address":
      return random.percent(85) ? random.pick(USERS) : `0x${random.hex(20)}`;
    default:
      return /^[ijkn]$/.test(type.name ?? "")
        ? random.below(4)
        : spellInteger(random.integer(type.size, type.kind === "int"));
  }
}

// In the order of the source, and then the getters.
function functionsOf({ abi, selectors }, source) {
  const entries = abi.filter(({ type }) => type === "function");
  const place = ({ name }) => source.indexOf(`function ${name}(`) >>> 0;
  const written = ({ internalType }) => internalType.replace(/^(struct|enum) (\w+\.)?/, "");
  return entries
    .sort((a, b) => place(a) - place(b))
    .map(({ name, inputs, outputs, stateMutability }) => ({
      name:
        entries.filter((other) => other.name === name).length > 1
          ? `${name}(${inputs.map(written)})`
          : name,
      selector: selectors[`${name}(${inputs.map(canonical)})`],
      inputs: inputs.map((input) => typeOf(input, source)),
      outputs: outputs.map((output) => typeOf(output, source)),
      isPure: stateMutability === "pure",
      isPayable: stateMutability === "payable",
    }));
}

// A pure function is called once if it takes nothing, and otherwise twice as often as the rest.
function plan(functions, rounds) {
  return Array.from({ length: rounds }, (_, round) =>
    functions.flatMap((entry) => {
      const pureTimes = entry.inputs.length ? 2 : Number(round === 0);
      return Array(entry.isPure ? pureTimes : 1).fill(entry);
    }),
  ).flat();
}

// Where a contract has payable functions, the others are sometimes sent a value too.
function drawValue(random, isPayable, source) {
  const isSent = source.includes("payable") && random.percent(isPayable ? 85 : 25);
  return isSent ? spellInteger(random.integer(96, false)) : 0;
}

async function start(random, { abi, code }, source) {
  const constructor = abi.find(({ type }) => type === "constructor");
  const inputs = (constructor?.inputs ?? []).map((input) => typeOf(input, source));
  for (let attempt = 0; attempt < DEPLOYMENT_ATTEMPTS; attempt++) {
    const args = inputs.map((type) => draw(random, type));
    const value = constructor?.stateMutability === "payable" ? drawValue(random, true, source) : 0;
    const call = await deploy(USERS[0], code + encodeAll(inputs, args), value);
    if (call) {
      return { call, deployment: { from: USERS[0], args, ...(value && { value }) } };
    }
  }
  throw new Error(`the constructor always reverts:\n${source}`);
}

export async function record({ name, source }, seed, rounds = ROUNDS) {
  const random = new Random(`calls ${seed} ${name}`);
  const compiled = compile(source);
  const { call, deployment } = await start(random, compiled, source);
  const readsSender = /msg\.sender|tx\.origin/.test(source);
  const scenario = { format: 1, description: name, engines: 2, source, blocks: [[]] };
  if (readsSender || deployment.args.length || deployment.value) {
    scenario.deployment = deployment;
  }
  for (const entry of plan(functionsOf(compiled, source), rounds)) {
    const from = random.pick(USERS);
    const args = entry.inputs.map((type) => draw(random, type));
    const value = drawValue(random, entry.isPayable, source);
    const { status, returned } = await call(from, entry.selector + encodeAll(entry.inputs, args), value);
    if (!["ok", "revert", "assertion"].includes(status)) {
      throw new Error(`${name}: ${entry.name}(${JSON.stringify(args)}) ends in "${status}"`);
    }
    if (status === "assertion") {
      scenario.expect = { violates: ["assertion"] };
    }
    scenario.blocks[0].push({
      ...(readsSender && { from }),
      call: entry.name,
      ...(args.length && { args }),
      ...(value && { value }),
      ...(status === "ok" ? { returns: decodeAll(entry.outputs, returned) } : { outcome: "revert" }),
    });
  }
  return scenario;
}
