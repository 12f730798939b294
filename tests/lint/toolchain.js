// Compares xtlcheck with the Crystality toolchain's simulator. docs/internals/oracle.md describes how.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { answerOf } from "./answers.js";
import { confirmConstructs } from "./constructs.js";
import { generateCase } from "./generate.js";
import { Simulator } from "./simulator.js";

const KEPT = "corpus/toolchain";
const KEPT_CASES = 200;

const { values: flags, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: {
    program: { type: "string" },
    simulator: { type: "string" },
    out: { type: "string" },
    only: { type: "string", default: "constructs,builds,random" },
    cases: { type: "string", default: `${KEPT_CASES}` },
    update: { type: "boolean" },
  },
});
const simulator = new Simulator(flags.simulator, join(flags.out, "work"));

function differ(message) {
  console.log(message);
  process.exitCode = 1;
}

function xtlcheck(...words) {
  const done = spawnSync(flags.program, [...words, "--json", "--out", join(flags.out, "result")], { encoding: "utf8" });
  return JSON.parse(done.stdout).results[0];
}

// Gives "rejects", "changes" or "passes", once the simulator has built it or failed to.
function lintAndBuild(path) {
  const { error, findings = [], contract } = xtlcheck("lint", path);
  if (error) {
    throw new Error(`${path}:${error.line}:${error.column}: ${error.message}`);
  }
  const rejection = findings.find(({ property }) => property === "toolchain-rejects");
  const { built, output } = simulator.build(contract.name, readFileSync(path));
  if (built === Boolean(rejection)) {
    differ(built ? `${path}:${rejection.place.line}: it builds, but lint says: ${rejection.message}` : `${path}: it does not build, and lint does not say so:\n${output}`);
  }
  return rejection || !built ? "rejects" : findings.length ? "changes" : "passes";
}

function compareBuilds(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".xtl")).sort();
  const rejected = paths.filter((name) => lintAndBuild(join(folder, name)) === "rejects");
  console.log(`${folder}: ${paths.length} contracts, of which ${rejected.length} do not build`);
}

// The script that `run --script` writes must find the simulator's state equal to xtlcheck's.
function replay(path, engines) {
  simulator.reset();
  xtlcheck("run", path, "--script", join(simulator.folder, "case.xtlts"));
  const { failures, output } = simulator.run("case.xtlts", engines);
  if (failures.join() !== "0,1") {
    differ(`${path}: its script does not end in the same state:\n${output}`);
  }
}

function keep(name, scenario) {
  const path = join(KEPT, name);
  if (flags.update) {
    writeFileSync(path, scenario);
  } else if (!existsSync(path) || readFileSync(path, "utf8") !== scenario) {
    differ(`${path} is not the simulator's answer: run make toolchain-update`);
  }
}

function compareRandom() {
  const counts = { passes: 0, changes: 0, rejects: 0 };
  for (const folder of [join(flags.out, "random"), ...(flags.update ? [KEPT] : [])]) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
  }
  for (let number = 1; counts.passes < Number(flags.cases); number++) {
    const made = generateCase(number);
    const name = `${number}`.padStart(3, "0");
    const stem = join(flags.out, "random", name);
    writeFileSync(`${stem}.xtl`, made.source);
    const verdict = lintAndBuild(`${stem}.xtl`);
    counts[verdict]++;
    if (verdict !== "passes") {
      continue;
    }
    const scenario = answerOf(simulator, made);
    writeFileSync(`${stem}.json`, scenario);
    const result = xtlcheck("check", `${stem}.json`);
    if (result.verdict !== "pass" || result.transactions.reverted) {
      differ(`${stem}.json: ${(result.error ?? result.findings[0])?.message ?? "it reverts"}`);
      continue;
    }
    replay(`${stem}.json`, made.engines);
    if (counts.passes <= KEPT_CASES) {
      keep(`${name}.json`, scenario);
    }
  }
  console.log(`random: ${counts.passes} pass lint and ran on both, ${counts.changes} are changed, ${counts.rejects} do not build`);
}

const parts = {
  constructs: () => confirmConstructs(simulator, differ),
  builds: () => folders.forEach(compareBuilds),
  random: compareRandom,
};
flags.only.split(",").forEach((name) => parts[name]());
console.log(process.exitCode ? "xtlcheck and the simulator differ" : "xtlcheck and the simulator agree");
