// Asks solc about every program in verdicts.txt, and fails if it disagrees with one.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const solc = createRequire(new URL("../oracle/package.json", import.meta.url))("solc");

function firstError(content) {
  const input = { language: "Solidity", sources: { case: { content } } };
  const output = JSON.parse(solc.compile(JSON.stringify(input)));
  return output.errors?.find((error) => error.severity === "error");
}

const shared = { C: "", P: "" };
const programs = {
  F: (text) => text,
  M: (text) => `contract C { ${shared.C} ${text} }`,
  S: (text) => programs.M(`function t(${shared.P}) internal { ${text} }`),
};

let confirmed = 0;
let wrong = 0;
for (const line of readFileSync(new URL("verdicts.txt", import.meta.url), "utf8").split("\n")) {
  const [verdict, kind, text] = [line[0], line[2], line.slice(4)];
  if (verdict === "=") {
    shared[kind] += `${text} `;
  } else if (verdict === "+" || verdict === "-") {
    const error = firstError(programs[kind](text));
    if ((verdict === "+") === !error) {
      confirmed++;
    } else {
      wrong++;
      console.error(`${line}\n  solc: ${error?.message ?? "accepted"}`);
    }
  }
}
console.log(`solc ${solc.version()} confirms ${confirmed} verdicts and contradicts ${wrong}`);
process.exitCode = wrong === 0 && confirmed > 0 ? 0 : 1;
