// Random nested types, which are encoded from calldata, memory and storage, hashed, and decoded again:
// whole, with a byte changed, and cut short. What solc will not pack must be refused.
import { errorsIn } from "../solc.js";

const VALUES = ["uint8", "uint72", "uint256", "int8", "int136", "int256", "bool", "address", "bytes1", "bytes19", "bytes32", "E"];

// Moves an offset or a length by a byte or a word, or sets bits that a narrow type must not have.
const DAMAGE = `function changed(bytes memory b, uint8 at, uint8 i) internal pure returns (bytes memory) {
uint p = uint(at) * 32 % b.length + [31, 31, 31, 31, 0, 23, 30][at % 7];
unchecked { b[p] = bytes1(uint8(b[p]) + [1, 32, 224, 255][i]); } return b; }
function cut(bytes memory b, uint8 i) internal pure returns (bytes memory r) {
r = new bytes(b.length - [1, 2, 31, 32][i]); for (uint p; p < r.length; p++) r[p] = b[p]; }`;

function makeType(random, structs, depth) {
  if (depth === 0) {
    return random.percent(70) ? random.pick(VALUES) : random.pick(["string", "bytes"]);
  }
  const part = () => makeType(random, structs, random.below(depth));
  return random.choose(
    () => `${part()}[]`,
    () => `${part()}[${1 + random.below(2)}]`,
    () => {
      const fields = random.list(1 + random.below(3), (index) => `${part()} f${index};`);
      return `S${structs.push(`struct S${structs.length + 1} { ${fields.join(" ")} }`)}`;
    },
  );
}

export function generateEncodings(random) {
  const structs = [];
  const types = [1 + random.below(3), random.below(3)].map((depth) => makeType(random, structs, depth));
  const located = (type, location) => (VALUES.includes(type) ? type : `${type} ${location}`);
  const both = (location) => `${located(types[0], location)} a, ${located(types[1], location)} b`;
  const results = `returns (${types.map((type) => located(type, "memory")).join(", ")})`;
  const decoded = (data) => `${results} { return abi.decode(${data}, (${types.join(", ")})); }`;
  const head = `contract C { enum E { A, B, C } ${structs.join(" ")} ${types[1]} kept;`;
  const wrap = (lines) => `${head}\n${lines.join("\n")}\n}`;
  const packers = types.map(
    (type, index) =>
      `function packed${index}(${located(type, "memory")} a) public view returns (bytes32) { return sha256(abi.encodePacked(a, true)); }`,
  );
  const isRefused = (line) => errorsIn(wrap([line])).length > 0;
  const functions = [
    DAMAGE,
    `function encoded(${both("calldata")}) external view returns (bytes32) { return keccak256(abi.encode(a, b)); }`,
    `function stored(${located(types[1], "memory")} b) public returns (bytes memory) { kept = b; return abi.encode(kept); }`,
    `function whole(${both("memory")}) public view ${decoded("abi.encode(a, b)")}`,
    `function damaged(${both("memory")}, uint8 at, uint8 i) public pure ${decoded("changed(abi.encode(a, b), at, i)")}`,
    `function short(${both("memory")}, uint8 i) public view ${decoded("cut(abi.encode(a, b), i)")}`,
  ];
  const refused = packers.filter(isRefused);
  return {
    source: wrap([...functions, ...packers.filter((line) => !refused.includes(line))]),
    refused: refused.map((line) => wrap([line])),
  };
}
