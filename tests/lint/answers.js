// Runs a generated case on the simulator, and writes the state that it ends in as a scenario.
//
// The simulator prints no state. But it prints one line for a call that fails, and another for a
// call with no data, so functions that are added for it alone spell each number with those two.
import { USERS } from "./generate.js";

const SYMBOLS = /EVM execution failure|relay call no input data/g;

// From the lowest bit: 1 and then the bit, and a 0 at the end.
const PRINTER = `
function printBit(bool one) internal { if (one) { address(this).call(hex"ff"); } else { address(1).call(""); } }
function print(uint n) internal { while (n != 0) { printBit(true); printBit(n % 2 == 1); n /= 2; } printBit(false); }
`;

function numbersIn(output) {
  const bits = (output.match(SYMBOLS) ?? []).map((symbol) => (symbol.startsWith("EVM") ? "1" : "0")).join("");
  return (bits.match(/(1.)*0/g) ?? []).map((code) => parseInt(`0${[...code].filter((_, i) => i % 2).reverse().join("")}`, 2));
}

function reader({ scope, variables }) {
  const body = `{ ${variables.flatMap(({ name, parts }) => parts.map((part) => `print(${name}${part});`)).join(" ")} }`;
  if (scope === "global" || scope === "local") {
    return `function read_${scope}(address unused) @${scope} public ${body}\n`;
  }
  return `function read_${scope}(${scope} owner) @global public { relay@owner () ${body} }\n`;
}

const hex = (number) => `0x${number.toString(16)}`;

function reading(scope, owner) {
  const argument = scope === "address" ? `0x${owner.toString(16).padStart(40, "0")}` : owner;
  return `C.read_${scope} ${scope === "local" ? `@${owner} ()` : `(${argument})`}\nchain.run\n`;
}

function scriptCall({ name, scope, from, values }) {
  return `C.${name} ${scope === "global" ? "" : `@${from} `}(${values.slice(scope === "local" ? 1 : 0).join(", ")})\n`;
}

function scenarioCall({ name, from, types, values }) {
  return { from: hex(from), call: name, args: values.map((value, i) => (types[i] === "address" ? hex(value) : value)) };
}

function valueOf({ type, parts }, numbers) {
  const taken = numbers.splice(0, parts.length);
  if (parts[0] === "" || type === "uint[2]") {
    return parts.length === 1 ? taken[0] : taken;
  }
  return Object.fromEntries(parts.map((part, i) => [part.replace(/\W/g, ""), taken[i]]));
}

function expectation(state, numbers) {
  const expect = {};
  for (const { scope, owners, variables } of state) {
    const held = owners.map((owner) => [
      scope === "local" ? owner + 1n : scope === "address" ? hex(owner) : owner,
      Object.fromEntries(variables.map((variable) => [variable.name, valueOf(variable, numbers)])),
    ]);
    expect[scope === "local" ? "engine" : scope] = scope === "global" ? held[0][1] : Object.fromEntries(held);
  }
  return expect;
}

export function answerOf(simulator, { source, engines, rounds, state }) {
  const script = [
    `chain.init\nchain.deploy C.xtl\nusers[] = evmc::address[${Math.max(USERS, engines)}]\n`,
    ...rounds.flatMap((calls) => [...calls.map(scriptCall), "chain.run\n"]),
    "chain.info\n",
    ...state.flatMap(({ scope, owners }) => owners.map((owner) => reading(scope, owner))),
  ];
  simulator.reset();
  simulator.write("C.xtl", source.replace(/}\n$/, `${PRINTER}${state.map(reader).join("")}}\n`));
  simulator.write("case.xtlts", script.join(""));
  const { ended, failures, output } = simulator.run("case.xtlts", engines);
  const numbers = numbersIn(output.split("Shard#G")[1] ?? "");
  const wanted = state.flatMap(({ owners, variables }) => owners.flatMap(() => variables.flatMap(({ parts }) => parts)));
  if (!ended || numbers.length !== wanted.length) {
    throw new Error(`the simulator gave ${numbers.length} of ${wanted.length} numbers:\n${output.slice(0, 2000)}`);
  }
  const blocks = rounds.flatMap((calls) => [calls.map(scenarioCall), "settle"]).slice(0, -1);
  const expect = { ...expectation(state, numbers), transactions: { reverted: failures[0] } };
  const members = Object.entries({ engines, source, blocks, expect });
  return `{${members.map(([key, value]) => `"${key}":${JSON.stringify(value)}`).join(",\n")}}\n`;
}
