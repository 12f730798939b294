// Runs the Crystality toolchain's simulator, which is not part of this project.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync, existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

const FAILURE = /EVM execution failure/g;

export class Simulator {
  // The simulator looks for ./solc/ in the working directory, so `folder` gets a link to its solc.
  constructor(program, folder) {
    this.program = resolve(program);
    this.folder = resolve(folder);
  }

  reset() {
    rmSync(this.folder, { recursive: true, force: true });
    mkdirSync(join(this.folder, "solc"), { recursive: true });
    const compilers = join(dirname(this.program), "solc");
    for (const name of readdirSync(compilers).filter((name) => name.startsWith("solc-"))) {
      symlinkSync(join(compilers, name), join(this.folder, "solc", name));
    }
  }

  write(name, text) {
    const path = join(this.folder, name);
    writeFileSync(path, text);
    return path;
  }

  // `failures` counts the reverts in each stretch of output between two `chain.info`.
  // The simulator can miss the signal that ends a block and wait for ever, so it gets three tries.
  run(script, engines, tries = 3) {
    const words = [`./${script}`, `-order:${Math.log2(engines)}`];
    const done = spawnSync(this.program, words, { cwd: this.folder, encoding: "utf8", timeout: 15000 });
    if (done.error?.code === "ETIMEDOUT" && tries > 1) {
      return this.run(script, engines, tries - 1);
    }
    if (done.error && done.error.code !== "ETIMEDOUT") {
      throw done.error;
    }
    const failures = done.stdout.split("Shard#G").map((part) => part.match(FAILURE)?.length ?? 0);
    return { ended: done.status === 0, failures, output: done.stdout + done.stderr };
  }

  hasBuilt(name) {
    const code = join(this.folder, "solc", `${name}.bin`);
    return existsSync(code) && statSync(code).size > 0;
  }

  // Whether the transpiler and solc make code of it.
  build(name, source) {
    this.reset();
    this.write(`${name}.xtl`, source);
    this.write("build.xtlts", `chain.init\nchain.deploy ${name}.xtl\n`);
    const { output } = this.run("build.xtlts", 1);
    return { built: this.hasBuilt(name), output };
  }
}
