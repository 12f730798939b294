// Storage: pointers, copies, delete, push and pop.

contract Pointers {
    struct S { uint v; uint[] list; }
    S a; S b;
    function pick(bool first) internal view returns (S storage) { return first ? a : b; }
    function grow(S storage s) internal { s.list.push(++s.v); }
    function through(bool c) public { grow(pick(c)); pick(!c).v += 10; }
    function moved() public { S storage p = a; p = b; p.v++; uint[] storage list = p.list; list.push(7); }
    function late(bool c) public { S storage p; if (c) p = a; else p = b; p.v *= 2; }
    function show() public view returns (S memory, S memory) { return (a, b); }
}

contract StorageCopies {
    uint[] a; uint[] b;
    function independent(uint n) public returns (uint[] memory, uint[] memory) { a.push(n); b = a; b[0]++; return (a, b); }
    function shorter() public returns (uint, uint) { b.push(8); b.push(9); b = a; b.push(); return (b.length, b[b.length - 1]); }
    function itself() public returns (uint[] memory) { uint[] storage p = a; a = p; return a; }
    function chained(uint[] memory m) public returns (uint[] memory, uint[] memory) { a = b = m; b.push(1); return (a, b); }
    function yieldsPlace() public returns (uint[] memory) { (b = a).push(5); return b; }
}

contract NarrowerSources {
    uint[] dynamic = [9, 9, 9, 9];
    uint16[4] wide = [9, 9, 9, 9];
    int8[] signed;
    int[] widened;
    bytes2[] tags;
    function fromLiteral() public returns (uint[] memory, uint16[4] memory) { dynamic = [1, 2]; wide = [3]; return (dynamic, wide); }
    function fromStorage() public returns (uint[] memory, uint16[4] memory) { wide[3] = 5; dynamic = wide; return (dynamic, wide); }
    function extendsSign() public returns (int[] memory) { signed.push(-2); widened = signed; return widened; }
    function padsBytes() public returns (bytes2[] memory) { tags = [bytes1(0x12), 0x34]; return tags; }
}

// viaIR: the default code generator also clears the variable after `wide`.
contract NarrowerInOneSlot {
    uint16[4] wide = [9, 9, 9, 9];
    uint8[2] narrow = [1, 2];
    function copy() public returns (uint16[4] memory, uint8[2] memory) { wide = narrow; return (wide, narrow); }
}

contract NestedNarrower {
    uint[][] rows;
    uint8[2][2] square = [[1, 2], [3, 4]];
    uint16[3][3] larger;
    function toDynamic() public returns (uint[][] memory) { rows.push([7, 8, 9]); rows = square; rows[0].push(); return rows; }
    function toLarger() public returns (uint16[3][3] memory) { larger[0][2] = larger[2][0] = 5; larger = square; return larger; }
}

contract DeleteValues {
    enum E { A, B }
    uint a = 1; bool b = true; E e = E.B; string s = "text"; bytes2 t = 0x0102; address w = address(1);
    function all() public returns (uint, bool, E, string memory, bytes2, address) {
        delete a; delete b; delete e; delete s; delete t; delete w;
        return (a, b, e, s, t, w);
    }
    function local(int8 x) public pure returns (int8) { delete x; return x; }
}

contract DeleteNested {
    struct Inner { uint8[2] pair; bytes raw; }
    struct Outer { Inner one; Inner[] many; uint v; }
    Outer o;
    function fill() public { o.v++; o.one = Inner([1, 2], "ab"); o.many.push(o.one); o.many.push(o.one); }
    function part(uint n) public returns (Outer memory) {
        if (n == 0) delete o.one.pair; else if (n == 1) delete o.many[0]; else if (n == 2) delete o.one.raw[1]; else delete o.many;
        return o;
    }
    function whole() public returns (Outer memory) { delete o; o.many.push(); return o; }
}

contract DeleteLeavesMappings {
    struct S { uint v; mapping(uint => uint) map; }
    S single; S[] list; mapping(uint => S) byKey; mapping(uint => uint)[] maps;
    function fill(S storage s) internal { s.v = 1; s.map[0] += 2; }
    function ofStruct() public returns (uint, uint) { fill(single); delete single; return (single.v, single.map[0]); }
    function ofArray() public returns (uint, uint) { fill(list.push()); delete list; list.push(); return (list[0].v, list[0].map[0]); }
    function ofEntry() public returns (uint, uint) { fill(byKey[1]); delete byKey[1]; return (byKey[1].v, byKey[1].map[0]); }
    function ofPop() public returns (uint) { maps.push()[4] += 3; maps.pop(); return maps.push()[4]; }
}

contract PushAndPop {
    uint8[] list;
    function push(uint8 a) public returns (uint8[] memory) { list.push(a); list.push() = 4; list.push(uint8(list.length)); return list; }
    function yields() public returns (uint8 v) { v = list.push(); list.push()++; list.push() += 5; }
    function cleared() public returns (uint8) { list.push(9); list.pop(); return list.push(); }
    function pop(uint n) public returns (uint8[] memory) { for (uint i; i < n * 4; i++) list.pop(); return list; }
    function beyond() public returns (uint8) { list.push(1); list.pop(); return list[list.length]; }
    function empty() public { delete list; list.pop(); }
}

contract PopNested {
    uint[][] rows;
    function refill(uint n) public returns (uint[][] memory) {
        rows.push([n, 2, 3]); rows.pop(); rows.push(); rows[rows.length - 1].push();
        return rows;
    }
    function ownElement() public returns (uint[][] memory) { rows[0].push(6); rows.push(rows[0]); rows[0][0]++; return rows; }
    function chained() public returns (uint[][] memory) { rows.push().push(5); return rows; }
}

contract Dangling {
    struct S { uint v; uint[] list; }
    S[] items;
    function readsZero() public returns (uint) { S storage p = items.push(); p.v = 4; items.pop(); return p.v; }
    function comesBack() public returns (S memory) { S storage p = items.push(); items.pop(); p.v = 5; p.list.push(6); return items.push(); }
    function overwritten() public returns (S memory, uint) {
        S storage p = items.push(); items.pop(); p.list.push(1); p.list.push(2);
        items.push(S(3, new uint[](1)));
        return (p, p.list.push());
    }
    function survivesDelete() public returns (uint) { S storage p = items.push(); delete items; p.v = 8; delete items; return p.v; }
}

contract Mappings {
    enum E { A, B }
    mapping(int8 => uint) signed; mapping(bytes2 => uint) tags; mapping(E => mapping(bool => uint8[])) nested;
    mapping(uint key => uint value) wide;
    function keys(int8 a) public returns (uint, uint) { signed[a]++; signed[-1] += 2; return (signed[a], signed[-1]); }
    function widenedKey() public returns (uint, uint) { tags[bytes1(0x61)]++; tags["a"]++; return (tags[0x6100], tags[0x0061]); }
    function deep(E e, bool b) public returns (uint8[] memory) { mapping(bool => uint8[]) storage m = nested[e]; m[b].push(1); return nested[e][b]; }
    function farKeys() public returns (uint, uint, uint) { wide[1]++; wide[2 ** 64 + 1] += 2; return (wide[1], wide[2 ** 64 + 1], wide[2 ** 128 + 1]); }
}

contract TextKeys {
    mapping(string => uint) counts; mapping(bytes => uint) raw; string kept = "ab";
    function sources(string calldata a) external returns (uint, uint) {
        string memory copy = a;
        counts[a]++; counts[copy]++; counts[kept] += 10;
        return (counts[a], counts["ab"]);
    }
    function byContent() public returns (uint, uint, uint) {
        bytes memory key = hex"00"; raw[key]++; key[0] = 0x01; raw[key] += 2;
        return (raw[""], raw[hex"00"], raw[hex"01"]);
    }
}

contract StoredBytes {
    bytes data; string text;
    function grow(uint n) public returns (bytes memory) { for (uint i; i < n * 8; i++) data.push(bytes1(uint8(i))); data.push(); return data; }
    function edit(uint i) public returns (bytes1) { data[i] |= 0xf0; data.pop(); return data[i]; }
    function store(string memory a) public returns (uint) { text = a; return bytes(text).length; }
    function asBytes() public returns (string memory) { bytes(text).push("!"); bytes storage p = bytes(text); p[0] = "#"; return text; }
    function across() public returns (bytes memory) { data = bytes(text); text = string(data); data.push(); return data; }
}

contract Indices {
    uint[3] fixedSize; uint[] dynamic = [1, 2]; uint8[2][3] grid;
    function write(uint i) public returns (uint[3] memory) { fixedSize[i] = i + 1; return fixedSize; }
    function read(uint i) public view returns (uint) { return dynamic[i]; }
    function wraps() public view returns (uint) { return dynamic[2 ** 64]; }
    function reversed(uint i, uint j) public returns (uint8[2][3] memory, uint) { grid[i][j % 3]++; return (grid, grid.length * 10 + grid[0].length); }
    function unused(uint i) public view { dynamic[i]; }
}

contract RecursiveStorage {
    struct Node { uint v; Node[] kids; }
    Node root; Node other;
    function sum(Node storage node) internal view returns (uint r) { r = node.v; for (uint i; i < node.kids.length; i++) r += 2 * sum(node.kids[i]); }
    function grow(uint n) public returns (uint) { Node storage at = root; for (uint i; i <= n; i++) { at = at.kids.push(); at.v = i + 1; } return sum(root); }
    function copy() public returns (uint, uint) { other = root; other.kids[0].v += 100; return (sum(root), sum(other)); }
    function prune() public returns (uint) { delete other; other.kids.push().kids.push(); return sum(other); }
    function load() public view returns (uint, uint) { Node memory m = root; return (m.kids.length, m.kids[0].v); }
}

contract OverlappingCopies {
    struct Node { uint before; Node[] kids; uint later; }
    Node root; uint count;
    function fill(Node storage node, uint depth) internal {
        node.before = ++count % 10; node.later = ++count % 10;
        if (depth > 0) { fill(node.kids.push(), depth - 1); fill(node.kids.push(), depth - 1); }
    }
    function digits(Node storage node, uint r) internal view returns (uint) {
        r = r * 1000 + node.before * 100 + node.kids.length * 10 + node.later;
        for (uint i; i < node.kids.length; i++) r = digits(node.kids[i], r);
        return r;
    }
    function reset() internal { delete root; fill(root, 2); }
    function firstChild() public returns (uint) { reset(); root = root.kids[0]; return digits(root, 0); }
    function lastChild() public returns (uint) { reset(); root = root.kids[1]; return digits(root, 0); }
    function children() public returns (uint) { reset(); root.kids = root.kids[1].kids; return digits(root, 0); }
    function sibling() public returns (uint) { reset(); root.kids[0].kids[1] = root.kids[1]; return digits(root, 0); }
}

contract Trie {
    struct Node { uint count; mapping(bytes1 => Node) next; }
    Node root;
    function insert(string memory word) public returns (uint shared) {
        Node storage at = root;
        for (uint i; i < bytes(word).length && i < 4; i++) { at = at.next[bytes(word)[i]]; shared += at.count++; }
    }
    function forget() public returns (uint) { delete root.next["a"]; return root.next["a"].next["b"].count; }
}

contract MutualStructs {
    struct Folder { File[] files; }
    struct File { uint8 size; Folder[1] attached; }
    Folder top;
    function add(uint8 a) public returns (uint, uint8) {
        top.files.push().attached[0].files.push().size = a;
        Folder memory m = top;
        return (m.files.length, m.files[m.files.length - 1].attached[0].files[0].size);
    }
}

contract StructArraysToStorage {
    struct S { uint8 v; string name; }
    S[] items;
    function store(S[] memory given) public returns (S[] memory) { items = given; items.push(); return items; }
}
