// Deploys one contract on a fresh EVM, and calls it. Code and data are hex digits.
import { Common, Hardfork, Mainnet } from "@ethereumjs/common";
import { createEVM } from "@ethereumjs/evm";
import { createAddressFromString } from "@ethereumjs/util";

const GAS = 100_000_000n;
const FAILED_ASSERT = `4e487b71${"1".padStart(64, "0")}`;

// The status is ok, revert, assertion, or the name of a limit that only the EVM has.
async function send(evm, to, from, data) {
  const { createdAddress, execResult } = await evm.runCall({
    to,
    caller: createAddressFromString(`0x${from.slice(2).padStart(40, "0")}`),
    data: Uint8Array.from(Buffer.from(data, "hex")),
    gasLimit: GAS,
  });
  const returned = Buffer.from(execResult.returnValue).toString("hex");
  const status = execResult.exceptionError?.error ?? "ok";
  const failedAssert = status === "revert" && returned === FAILED_ASSERT;
  return { status: failedAssert ? "assertion" : status, returned, createdAddress };
}

// A function that calls the contract, or null if the constructor reverts.
export async function deploy(from, code) {
  const common = new Common({ chain: Mainnet, hardfork: Hardfork.Paris });
  const evm = await createEVM({ common, allowUnlimitedContractSize: true });
  const { status, createdAddress } = await send(evm, undefined, from, code);
  return status === "ok" ? (caller, data) => send(evm, createdAddress, caller, data) : null;
}
