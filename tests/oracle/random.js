// Seeded random choices: the same seed gives the same contracts and calls on every machine.
import { createHash } from "node:crypto";

export class Random {
  constructor(name) {
    this.state = createHash("sha256").update(name).digest().readUInt32LE(0);
  }

  below(bound) {
    this.state = (this.state + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return Math.floor((((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32) * bound);
  }

  percent(chance) {
    return this.below(100) < chance;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  // Calls one of the functions.
  choose(...makers) {
    return this.pick(makers)();
  }

  list(count, make) {
    return Array.from({ length: count }, (_, index) => make(index));
  }

  hex(bytes) {
    return this.list(bytes, () => this.below(256).toString(16).padStart(2, "0")).join("");
  }

  // Mostly small, so that arithmetic succeeds, and otherwise near an edge of the type.
  integer(bits, signed) {
    const near = (value) => value + BigInt(this.below(3) - 1);
    const magnitude = this.percent(55)
      ? BigInt(this.below(this.pick([3, 10, 130])))
      : this.choose(
          () => near(1n << BigInt(this.pick([bits, bits - 1, bits / 2]))),
          () => near(1n << BigInt(this.pick([7, 8, 63, 64, this.below(bits)]))),
          () => BigInt(`0x${this.hex(1 + this.below(Math.min(bits / 8, 12)))}`),
        );
    return signed
      ? BigInt.asIntN(bits, this.percent(45) ? -magnitude : magnitude)
      : BigInt.asUintN(bits, magnitude);
  }
}
