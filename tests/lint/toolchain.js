// Compares xtlcheck with the Crystality toolchain's simulator. docs/toolchain.md describes how.
import { parseArgs } from "node:util";
import { confirmConstructs } from "./constructs.js";
import { Simulator } from "./simulator.js";

const text = { type: "string" };
const { values: flags } = parseArgs({ options: { program: text, simulator: text, out: text } });
process.exitCode = confirmConstructs(new Simulator(flags.simulator, flags.out)) ? 1 : 0;
