// Runs solc on one contract.
import solc from "solc";

function run(source, outputs, viaIR = false) {
  const input = {
    language: "Solidity",
    sources: { contract: { content: source } },
    settings: { viaIR, optimizer: { enabled: viaIR }, outputSelection: { "*": { "*": outputs } } },
  };
  const output = JSON.parse(solc.compile(JSON.stringify(input)));
  return { output, errors: (output.errors ?? []).filter((error) => error.severity === "error") };
}

// solc also rejects a constant zero divisor, where xtlcheck lets the call revert.
export const isZeroDivisor = ({ errorCode }) => errorCode === "1211" || errorCode === "4195";

// Each has a `type`, and a `line` from 0.
export function errorsIn(source) {
  return run(source, []).errors.map((error) => {
    const before = Buffer.from(source).subarray(0, error.sourceLocation.start).toString();
    return { ...error, line: before.split("\n").length - 1 };
  });
}

// The default code generator cannot copy an array of structs into storage, or reach far down the
// stack, and a contract may name a fault of it. Only then is the slower one used.
export function compile(source) {
  const outputs = ["abi", "evm.bytecode.object", "evm.methodIdentifiers"];
  let { output, errors } = run(source, outputs, source.startsWith("// viaIR:"));
  if (errors.some(({ type }) => type === "UnimplementedFeatureError" || type === "CompilerError")) {
    ({ output, errors } = run(source, outputs, true));
  }
  if (errors.length) {
    throw new Error(`${errors[0].formattedMessage}\n${source}`);
  }
  const [{ abi, evm }] = Object.values(output.contracts.contract);
  return { abi, code: evm.bytecode.object, selectors: evm.methodIdentifiers };
}
