// Holds xtlcheck to the answers of solc and an EVM. docs/internals/oracle.md says how to use it.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

import { generateEncodings } from "./generate/encodings.js";
import { generateExpressions, generateWidths } from "./generate/expressions.js";
import { generateStatements } from "./generate/statements.js";
import { Random } from "./random.js";
import { record } from "./record.js";
import { errorsIn } from "./solc.js";

const HERE = fileURLToPath(new URL(".", import.meta.url));
const GENERATORS = {
  expressions: generateExpressions,
  statements: generateStatements,
  encodings: generateEncodings,
  widths: generateWidths,
};
const DEFAULTS = { seed: "1", expressions: "160", statements: "80", encodings: "25", widths: "15", rounds: "3" };

const read = (...path) => readFileSync(join(HERE, ...path), "utf8");
const jsonLines = (items) => items.map((item) => `${JSON.stringify(item)}\n`).join("");

// A file holds many contracts, with an empty line before each and none inside.
function writtenContracts() {
  return readdirSync(join(HERE, "contracts"))
    .sort()
    .flatMap((file) =>
      read("contracts", file)
        .split("\n\n")
        .slice(1)
        .map((source) => ({
          name: `${file.replace(".sol", "")}-${/^contract (\w+)/m.exec(source)[1]}`,
          source: source.trimEnd().replace(/^ +/gm, ""),
        })),
    );
}

// A syntax error would be refused whatever the type checker does, so it is not accepted here.
function writtenRefusals() {
  const bodies = read("ill-typed.txt").split("\n").filter((line) => line && !line.startsWith("#"));
  const sources = bodies.map((body) => `contract C { ${body} }`);
  const valid = sources.filter((source) => !errorsIn(source).some(({ type }) => type !== "ParserError"));
  if (valid.length) {
    throw new Error(`not ill-typed according to solc:\n${valid.join("\n")}`);
  }
  return sources;
}

async function ask(options) {
  const contracts = writtenContracts();
  const refused = writtenRefusals();
  for (const [kind, generate] of Object.entries(GENERATORS)) {
    for (let number = 1; number <= Number(options[kind]); number++) {
      const name = `${kind}-${number}`;
      const made = generate(new Random(`${options.seed} ${name}`));
      contracts.push({ name, source: made.source, isGenerated: true });
      refused.push(...made.refused);
    }
  }
  const scenarios = [];
  for (const contract of contracts) {
    try {
      scenarios.push(await record(contract, options.seed, Number(options.rounds)));
    } catch (error) {
      // solc gives some fractions a fixed-point type, and rejects them only when it makes code.
      if (!contract.isGenerated || !/Fixed ?point ?type/i.test(error.message)) {
        throw error;
      }
      refused.push(contract.source);
    }
  }
  return { scenarios, refused };
}

// The result of `xtlcheck check` on a new folder of these files.
function check({ program, out }, name, files) {
  const folder = join(out, name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  files.forEach(([file, text]) => writeFileSync(join(folder, file), text));
  const command = ["check", folder, "--json", "--out", join(out, "results")];
  const run = spawnSync(program, command, { encoding: "utf8", maxBuffer: 1 << 30 });
  const result = run.stdout ? JSON.parse(run.stdout) : undefined;
  if (result?.results?.length !== files.length) {
    throw new Error(`${program} did not check all of ${folder}: ${run.error ?? run.signal ?? run.stderr}`);
  }
  return result;
}

const callsOf = (scenarios) => scenarios.flatMap(({ blocks }) => blocks.flat());

// A pass counts only if every call was really run.
function compareAnswers(options, scenarios) {
  const files = scenarios.map((one) => [`${one.description}.json`, JSON.stringify(one, null, 1)]);
  const { results, transactions } = check(options, "scenarios", files);
  const faults = results
    .filter(({ verdict }) => verdict !== "pass")
    .map(({ name, verdict, error, reason, findings }) => {
      const causes = error ? [error.message] : (findings ?? []).map(({ message }) => message);
      return `${name}: ${verdict}: ${reason ?? causes.join("; ")}`;
    });
  const sent = callsOf(scenarios).length;
  return transactions.user === sent ? faults : [...faults, `${transactions.user} of ${sent} calls ran`];
}

function compareRefusals(options, refused) {
  const files = refused.map((source, index) => [`${index + 1}.xtl`, source]);
  return check(options, "refused", files)
    .results.filter(({ verdict }) => verdict !== "error")
    .map(({ name }) => {
      const [error] = errorsIn(readFileSync(name, "utf8"));
      return `${name} is not refused, but solc rejects it: ${error?.message ?? "fixed point"}`;
    });
}

// `make test` reads these files.
function compareConfirmed({ update }, answers) {
  return Object.entries(answers).flatMap(([name, items]) => {
    const file = join("confirmed", `${name}.jsonl`);
    if (update) {
      writeFileSync(join(HERE, file), jsonLines(items));
    }
    return read(file) === jsonLines(items) ? [] : [`${file} is stale: run make oracle-update`];
  });
}

const texts = Object.entries({ ...DEFAULTS, program: "build/xtlcheck", out: "build/oracle" });
const { values: options } = parseArgs({
  options: {
    ...Object.fromEntries(texts.map(([name, text]) => [name, { type: "string", default: text }])),
    update: { type: "boolean" },
  },
});
const isDefault = Object.entries(DEFAULTS).every(([name, text]) => options[name] === text);
const answers = await ask(options);
const faults = [
  ...(isDefault ? compareConfirmed(options, answers) : []),
  ...compareAnswers(options, answers.scenarios),
  ...compareRefusals(options, answers.refused),
];
const calls = callsOf(answers.scenarios);
faults.forEach((fault) => console.error(fault));
console.log(
  `oracle: ${faults.length ? "FAIL" : "agrees"} on ${answers.scenarios.length} contracts,`,
  `${calls.length} calls (${calls.filter(({ outcome }) => outcome).length} revert)`,
  `and ${answers.refused.length} refused programs`,
);
process.exitCode = faults.length ? 1 : 0;
