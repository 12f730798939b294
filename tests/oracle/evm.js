// Deploys one contract on a fresh EVM, and calls it. Code and data are hex digits.
import { Common, Hardfork, Mainnet } from "@ethereumjs/common";
import { createEVM } from "@ethereumjs/evm";
import { createAddressFromString } from "@ethereumjs/util";

const GAS = 100_000_000n;
const GENESIS_TIMESTAMP = 1_700_000_000n;
const FAILED_ASSERT = `4e487b71${"1".padStart(64, "0")}`;

// The status is ok, revert, assertion, or the name of a limit that only the EVM has.
// As in a scenario of one block, deployment is at height 0 and the calls are at height 1.
async function send(evm, to, from, data, value) {
  const number = to ? 1n : 0n;
  const { createdAddress, execResult } = await evm.runCall({
    to,
    value: BigInt(value),
    skipBalance: true,
    block: { header: { number, timestamp: GENESIS_TIMESTAMP + number } },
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
export async function deploy(from, code, value) {
  const common = new Common({ chain: Mainnet, hardfork: Hardfork.Paris });
  const evm = await createEVM({ common, allowUnlimitedContractSize: true });
  const { status, createdAddress } = await send(evm, undefined, from, code, value);
  return status === "ok" ? (...call) => send(evm, createdAddress, ...call) : null;
}
