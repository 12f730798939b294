// Asks the simulator about each entry of constructs.txt, whose head describes the format.
import { readFileSync } from "node:fs";

const USERS = "chain.init\nchain.deploy C.xtl\nusers[] = evmc::address[4]\n";

function entries() {
  const text = readFileSync(new URL("constructs.txt", import.meta.url), "utf8");
  return text.split(/^== /m).slice(1).map((entry) => {
    const [title, ...lines] = entry.split("\n");
    const [code, script] = lines.join("\n").split(/^-- script\n/m);
    const whole = /\bcontract C\b/.test(code);
    const claim = /\/\/ rejects/.test(entry) ? "rejects" : /\/\/ changes/.test(entry) ? "changes" : "same";
    return { title, claim, script, source: whole ? code : `contract C {\n${code}}\n` };
  });
}

// The last call always reverts. So a script that runs to its end with no other revert prints
// exactly one failure, and one that is dropped silently prints none.
function answer(simulator, { source, script }) {
  const calls = ["go", "check"].filter((name) => source.includes(`function ${name}() @address`));
  const steps = script ?? calls.map((name) => `C.${name} @1 ()\nchain.run\n`).join("");
  const ending = "\nchain.info\nC.last @0 ()\nchain.run\n";
  const close = source.lastIndexOf("}", source.indexOf("// end of C") >>> 0);
  const last = "function last() @address public { revert(); }\n";
  simulator.reset();
  simulator.write("C.xtl", source.slice(0, close) + last + source.slice(close));
  simulator.write("case.xtlts", (steps.includes("chain.deploy") ? "" : USERS) + steps + ending);
  const { ended, failures, output } = simulator.run("case.xtlts", 2);
  const same = ended && failures.join() === "0,1";
  const stopped = script ? !ended || failures.length === 1 : !simulator.hasBuilt("C");
  return { given: same ? "same" : stopped ? "rejects" : "changes", output };
}

// A script is also rejected if the simulator cannot make a call of it that the contract takes.
const agrees = (claim, given, script) =>
  claim === given || (script && claim === "rejects" && given === "changes");

export function confirmConstructs(simulator, differ) {
  const all = entries();
  for (const entry of all) {
    const { given, output } = answer(simulator, entry);
    if (!agrees(entry.claim, given, entry.script)) {
      differ(`${entry.title}: marked ${entry.claim}, but the simulator's answer is ${given}\n${output}`);
    }
  }
  console.log(`constructs: ${all.length} tried`);
}
