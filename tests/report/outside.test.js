// A report on contracts with markup in their names and text, as other programs read it.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import Ajv from "ajv";
import MarkdownIt from "markdown-it";
import { launch, open } from "./browser.js";

const require = createRequire(import.meta.url);
const NAME = `<img src=x onerror=alert(1)> "'&amp; |\`*[a](b)%#é.xtl`;
const MESSAGE = "</pre></text></svg><script>alert(2)</script>]]> ``` {0} [a](b)";
const COMMENT = "// </td></table><iframe src=x></iframe><!--";
const CONTRACT = `contract Gate {
  ${COMMENT} \u0001\uffff
  uint @address held;
  //@ always small: sum(held) < 3;
  function give(address to, uint8 n) @address external { relay@to take(n); }
  function take(uint8 n) @address internal {
    require(n != 1, "${MESSAGE}");
    held += n;
    if (held > 1000000) {
      held = 0;
    }
  }
}
`;
const scenario = (amount, expect) =>
  JSON.stringify({
    format: 1,
    contract: NAME,
    engines: 2,
    addresses: { a: 1, b: 2 },
    blocks: [[2, amount].map((n) => ({ from: "a", call: "give", args: ["b", n] }))],
    expect,
  });

// Markup in each text of a warning, a proof and a table of functions.
const place = { file: NAME, line: 1, column: 1 };
const REMARKS = {
  format: 1, command: "prove", verdict: "inconclusive", seed: "1", cases: 0, transactions: {}, properties: [],
  proofs: [
    { property: "open", place, status: "unknown", assumes: [], reason: `${MESSAGE}\n${COMMENT}` },
    { property: "shut", kind: "after", function: NAME, statement: MESSAGE, place: null, status: "proved", assumes: [MESSAGE], lemmas: [COMMENT] },
  ],
  results: [{
    name: NAME, verdict: "inconclusive", reason: MESSAGE,
    warnings: [{ ...place, message: MESSAGE }],
    held_fixed: { summary: MESSAGE },
    details: { functions: [{ name: NAME, calls: 1, reverts: 1, commonest_revert: { line: 1, cause: MESSAGE } }] },
  }],
};

const folder = mkdtempSync(join(tmpdir(), "xtlcheck-report-"));
const path = (name) => join(folder, name);
const read = (name) => readFileSync(path(name), "utf8");
const xtlcheck = (...words) => spawnSync(process.env.XTLCHECK, words, { cwd: folder, encoding: "utf8" });
let browser;

before(async () => {
  mkdirSync(path("in"));
  writeFileSync(path(`in/${NAME}`), CONTRACT);
  writeFileSync(path("in/reverts.json"), scenario(1));
  writeFileSync(path("in/large.json"), scenario(2));
  writeFileSync(path("in/unmet.json"), scenario(0, { address: { b: { held: 1 } } }));
  writeFileSync(path("in/idle.xtl"), "contract Idle {}");
  // These two names differ only in characters that XML cannot hold.
  writeFileSync(path("in/\u001b[2J\n.xtl"), "contract <b>");
  writeFileSync(path("in/\u0002[2J\n.xtl"), "contract <b>");
  assert.equal(xtlcheck("check", "in", "--out", "checked").status, 2);
  assert.equal(xtlcheck("check", "in/large.json", "--full", "--out", "again").status, 1);
  assert.equal(xtlcheck("fuzz", "--cases", "20", "--out", "programs").status, 0);
  writeFileSync(path("remarks.json"), JSON.stringify(REMARKS));
  const merged = xtlcheck("report", "checked", "again", "programs", "remarks.json", "--out", "report");
  assert.equal(merged.status, 2);
  assert.doesNotMatch(merged.stdout + merged.stderr, /[\u0000-\u0009\u000b-\u001f]/);
  assert.equal(xtlcheck("report", "programs", "--out", "clean").status, 0);
  browser = await launch();
});

after(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

test("junit.xml is XML with unique names and true totals", () => {
  const query = (xpath) => execFileSync("xmllint", ["--xpath", xpath, path("report/junit.xml")], { encoding: "utf8" }).trim();
  const names = query("//testcase/@name").split("\n").map((name) => name.trim());
  assert.equal(new Set(names).size, names.length);
  assert.equal(query("string(/testsuites/@tests)"), String(names.length));
  for (const [element, total, count] of [["failure", "failures", "4"], ["error", "errors", "5"]]) {
    assert.equal(query(`count(//${element})`), count);
    assert.equal(query(`string(/testsuites/@${total})`), count);
    assert.equal(query(`sum(//testsuite/@${total})`), count);
  }
  const text = query("string(//failure[@type='relay-reverts'])");
  assert.ok(text.includes(NAME) && text.includes(MESSAGE), text);
});

// GitLab reads JUnit with this function of Rails, which converts an element by its `type`.
test("junit.xml keeps each failure's text in Rails' Hash.from_xml", () => {
  const names = ["date", "dateTime", "integer", "decimal", "boolean", "array", "file", "binary", "yaml", "symbol"];
  writeFileSync(path("typed.props"), names.map((name) => `always ${name}: false;`).join("\n"));
  assert.equal(xtlcheck("run", "in/large.json", "--properties", "typed.props", "--out", "typed").status, 1);
  assert.equal(xtlcheck("report", "typed", "--out", "typed-report").status, 1);
  const script = "require 'active_support'; require 'active_support/core_ext'; puts Hash.from_xml(ARGF.read).to_json";
  const read = execFileSync("ruby", ["-Eutf-8", "-e", script, path("typed-report/junit.xml")], { encoding: "utf8" });
  const tests = JSON.parse(read).testsuites.testsuite.testcase;
  for (const name of names) {
    assert.match(tests.find((one) => one.name.endsWith(`: ${name}`)).failure, /typed\.props:\d+:1: /);
  }
});

test("report.sarif fits the schema, and points at the lines", () => {
  const ajv = new Ajv({ schemaId: "auto", format: "full" });
  ajv.addMetaSchema(require("ajv/lib/refs/json-schema-draft-04.json"));
  const validate = ajv.compile(require("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"));
  const [log, clean] = ["report", "clean"].map((name) => JSON.parse(read(`${name}/report.sarif`)));
  assert.ok(validate(log) && validate(clean), JSON.stringify(validate.errors));
  assert.ok(!validate({ ...log, runs: [{}] }));
  assert.deepEqual(clean.runs[0].results, []);

  const [{ tool, results }] = log.runs;
  const places = results.map(({ ruleId, ruleIndex, locations, partialFingerprints }) => {
    const rule = tool.driver.rules[ruleIndex];
    const { artifactLocation, region } = locations[0].physicalLocation;
    assert.equal(rule.id, ruleId);
    assert.ok(rule.shortDescription.text && rule.fullDescription.text && rule.help.text);
    assert.ok(partialFingerprints["xtlcheck/v1"] && region.startColumn < region.endColumn);
    return `${ruleId} ${decodeURIComponent(artifactLocation.uri)}:${region.startLine}`;
  });
  assert.equal(new Set(results.map((result) => JSON.stringify(result.partialFingerprints))).size, results.length);
  for (const place of [`xtlcheck/warning ${NAME}:1`, `xtlcheck/unproved ${NAME}:1`, `small in/${NAME}:4`, `relay-reverts in/${NAME}:7`, "expect in/unmet.json:1"]) {
    assert.ok(places.includes(place), `${place} is not in ${places}`);
  }
});

test("report.md shows markup as text", async () => {
  const markdown = new MarkdownIt({ html: true, linkify: true });
  writeFileSync(path("summary.html"), `<meta charset="utf-8">${markdown.render(read("report/report.md"))}`);
  const { page, events } = await open(browser, path("summary.html"));
  assert.equal(await page.locator("img, script, iframe, a, b").count(), 0);
  const titles = page.locator('h2:text-is("Theorems") + table em');
  assert.equal(await page.locator("em").count(), await titles.count());
  assert.equal(await page.getByRole("cell", { name: `in/${NAME}`, exact: true }).count(), 2);
  assert.ok((await page.locator("pre").allTextContents()).join().includes(MESSAGE));
  assert.deepEqual(events, []);
});

test("index.html shows markup as text, and all its parts", async () => {
  const { page, events } = await open(browser, path("report/index.html"));
  assert.equal(await page.locator("img, script, iframe, link").count(), 0);
  const text = await page.locator("main").innerText();
  for (const part of [NAME, MESSAGE, COMMENT, "Dec undoes Enc", "SASSIGNaa", "has no function"]) {
    assert.ok(text.includes(part), part);
  }
  assert.equal(await page.locator("h1").textContent(), "error");
  const { checks } = JSON.parse(read("report/report.json")).properties[0];
  assert.equal(await page.locator("tr:has(b:text-is('bisimulation')) .count").first().textContent(), checks.toLocaleString("en"));
  assert.deepEqual(await page.locator(".contract .missed td").allTextContents(), ["      held = 0;"]);

  const diagram = page.locator("svg:visible").first();
  assert.deepEqual(await diagram.locator(".head").allTextContents(), ["engine 1", "engine 2"]);
  assert.deepEqual(await diagram.locator(".block").allTextContents(), ["block 1", "block 2"]);
  assert.deepEqual(await diagram.locator(".change").allTextContents(), ["b.held: 0 → 2", "b.held: 2 → 4"]);
  assert.equal(await diagram.locator(".arrow").count(), 2);
  assert.match(await diagram.locator(".culprit").textContent(), /#4 take\(2\)/);

  for (const link of await page.locator("a").evaluateAll((all) => all.map((a) => a.getAttribute("href")))) {
    assert.ok(link.startsWith("#") ? await page.locator(link).count() : existsSync(path(`report/${link}`)), link);
  }
  assert.deepEqual(events, []);
});

// WCAG's relative luminance of "rgb(r, g, b)".
function luminance(colour) {
  const [r, g, b] = colour.match(/\d+/g).map((part) => ((part / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

for (const [colorScheme, width] of [["light", 1100], ["dark", 760], ["light", 380]]) {
  test(`index.html is readable in ${colorScheme}, ${width} pixels wide`, async () => {
    const { page } = await open(browser, path("report/index.html"), { colorScheme, width });
    const seen = await page.evaluate(() => {
      document.querySelectorAll("details").forEach((details) => (details.open = true));
      const right = (element) => element.getBoundingClientRect().right;
      const spills = [...document.querySelectorAll(".step text")].filter((text) => right(text) > right(text.parentNode.querySelector("rect")));
      const { color, backgroundColor } = getComputedStyle(document.body);
      return { color, backgroundColor, spills: spills.length, width: document.documentElement.scrollWidth };
    });
    const [ink, paper] = [seen.color, seen.backgroundColor].map((colour) => luminance(colour) + 0.05);
    assert.ok((colorScheme === "dark" ? ink / paper : paper / ink) > 7);
    assert.ok(seen.width <= width, `the page is ${seen.width} pixels wide`);
    assert.equal(seen.spills, 0);
    assert.equal(await page.locator("svg:visible").count(), 3);
  });
}
