// Memory and calldata: what is shared, what is copied, and defaults.

contract Aliases {
    struct S { uint v; uint[] list; }
    function arrays() public pure returns (uint[2] memory a) { uint[2] memory b = a; b[0] = 1; b = [uint(2), 3]; b[1] = 4; }
    function fields() public pure returns (S memory a, S memory b) { a.list = new uint[](1); b.list = a.list; b.list[0] = 5; b.v = 1; }
    function change(S memory s) internal pure returns (S memory) { s.v++; S memory kept = s; s = S(50, s.list); return kept; }
    function arguments() public pure returns (S memory a) { change(change(a)).v += 10; }
    function chosen(bool c) public pure returns (S memory a, S memory b) { (c ? a : b).v = 3; }
}

contract LiteralsShare {
    struct Box { uint[1] inside; }
    function structs() public pure returns (uint[1] memory a) { Box memory box = Box(a); box.inside[0] = 1; }
    function arrays() public pure returns (uint[1][2] memory both) { uint[1] memory a; both = [a, a]; a[0] = 2; }
    function texts() public pure returns (string[2] memory r) {
        for (uint i; i < 2; i++) { r[i] = "ab"; bytes(r[i])[i] = "x"; }
    }
}

contract Defaults {
    enum E { A, B }
    struct Inner { bool flag; E e; bytes raw; }
    struct Outer { Inner[2] pair; Inner[] none; address who; }
    function nested() public pure returns (Outer memory o) { o.pair[0].flag = true; }
    function separate(uint n) public pure returns (Inner[] memory list) { list = new Inner[](n); list[0].e = E.B; }
    function rows() public pure returns (uint8[2][] memory a, uint8[][] memory b) { a = new uint8[2][](2); a[1][0] = 1; b = new uint8[][](2); }
    function emptyIndex() public pure returns (uint) { uint[] memory a; return a[0]; }
}

contract Allocation {
    function sizes(uint8 n) public pure returns (bytes memory, string memory, int8[] memory) { return (new bytes(n), new string(n), new int8[](n)); }
    function huge() public pure returns (uint) { return new uint[](2 ** 64).length; }
    function hugeBytes() public pure returns (uint) { return new bytes(type(uint).max).length; }
    function bounds(uint i) public pure returns (uint[] memory a) { a = new uint[](2); a[i] = 1; }
}

contract DeleteInMemory {
    struct S { uint v; uint[2] pair; bytes raw; }
    function variable() public pure returns (S memory a, S memory b) { a = S(1, [uint(2), 3], "r"); b = a; delete a; }
    function field() public pure returns (S memory a, uint[2] memory kept) { a = S(1, [uint(2), 3], "r"); kept = a.pair; delete a.pair; delete a.raw; }
    function element(uint[] memory a) public pure returns (uint[] memory, uint[] memory) { uint[] memory b = a; delete a[0]; delete a; return (a, b); }
}

// viaIR: the default code generator also clears the 31 bytes that follow.
contract DeleteOneByte {
    function run(uint i) public pure returns (bytes memory a) { a = "abc"; delete a[i]; }
}

contract BetweenLocations {
    struct S { uint v; uint8[] list; }
    S s;
    function touch(S memory m) internal pure { m.v = 99; }
    function loaded() public returns (S memory m, S memory) { s.list.push(1); m = s; m.list[0] = 7; s.v++; touch(s); return (m, s); }
    function stored(S memory m) public returns (S memory) { s = m; m.v = 0; return s; }
    function fetch() internal view returns (S memory) { return s; }
    function returned() public view returns (uint) { fetch().v = 5; return s.v; }
    function mixed(bool c) public view returns (uint, uint) { S memory m; S memory r = c ? s : m; r.v = 77; return (s.v, m.v); }
    function inLiteral() public returns (S memory m) { m = S(1, s.list); s.list.push(2); }
    function intoField() public returns (S memory m) { m.list = s.list; s.list.pop(); }
}

contract SharingIsLostInStorage {
    uint[1][2] both;
    function run() public returns (uint[1][2] memory m) {
        uint[1] memory one = [uint(4)];
        both = [one, one]; both[0][0]++;
        m = both; m[1][0] += 10;
    }
}

contract Calldata {
    struct S { uint8 v; bytes raw; uint8[2] pair; }
    S kept; uint8[] list;
    function copied(S calldata a) external pure returns (S memory m, uint8) { m = a; m.pair[0] = 1; return (m, a.pair[0]); }
    function stored(S calldata a, uint8[] calldata b) external returns (S memory, uint8[] memory) { kept = a; list = b; return (kept, list); }
    function last(uint8[] calldata a) internal pure returns (uint8) { return a[a.length - 1]; }
    function change(uint8[] memory a) internal pure { a[0] = 200; }
    function passed(uint8[] calldata a) external pure returns (uint8, uint8) { change(a); return (a[0], last(a)); }
}

contract CalldataReferences {
    function pick(bool c, string calldata a, string calldata b) external pure returns (string calldata) { return c ? a : b; }
    function rebind(uint8[][] calldata rows) external pure returns (uint8[] memory) { uint8[] calldata row = rows[0]; row = rows[rows.length - 1]; return row; }
    function eachCopyIsNew(bytes calldata a) external pure returns (bytes memory x, bytes memory y) { x = a; y = a; x[0] = 0xee; }
}

contract ArrayLiterals {
    function typed(uint i) public pure returns (uint) { return [200, 100, 3][i] * 2; }
    function widened(uint i) public pure returns (uint) { return [200, 300][i % 2] * 2; }
    function signed(int8 a) public pure returns (int16[3] memory) { return [a, -200, 5]; }
    function nested() public pure returns (uint8[2][2] memory, uint) { return ([[1, 2], [3, 4]], [true, false].length); }
    function texts() public pure returns (string[2] memory) { return ["a", "bc"]; }
}

contract Texts {
    string kept = "stored";
    function shared(string memory a) public pure returns (string memory) { bytes memory b = bytes(a); b[0] = "_"; return a; }
    function joined(string calldata a) external view returns (string memory) { return string.concat(a, "-", kept, string.concat()); }
    function joinedBytes(bytes memory a, bytes2 b) public view returns (bytes memory) { return bytes.concat(b, a, hex"00", "x", bytes(kept), b[0]); }
    function joinIsNew() public pure returns (bytes memory a, bytes memory b) { a = "a"; b = bytes.concat(a); b[0] = "b"; }
    function invalid() public pure returns (string memory) { return string(bytes(hex"ff00")); }
}

contract RecursiveMemory {
    struct Node { uint v; Node[] kids; }
    function build(uint depth) internal pure returns (Node memory node) {
        node.v = depth + 1; node.kids = new Node[](depth);
        for (uint i; i < depth; i++) node.kids[i] = build(i);
    }
    function sum(Node memory node) internal pure returns (uint r) { r = node.v; for (uint i; i < node.kids.length; i++) r += sum(node.kids[i]); }
    function tree(uint n) public pure returns (uint) { return sum(build(n)); }
    function cycle() public pure returns (uint) { Node memory a = build(1); a.kids[0] = a; a.kids[0].kids[0].v = 9; return a.v; }
}

contract TupleLocations {
    uint[] a = [1]; string s = "s";
    function both() internal view returns (uint[] storage, string storage) { return (a, s); }
    function declared() public returns (uint[] memory, string memory) { (uint[] storage p, string memory m) = both(); p.push(2); bytes(m)[0] = "m"; return (a, s); }
    function returned() public view returns (uint[] memory, string memory) { return both(); }
    function made() internal pure returns (uint[] memory, string memory) { return (new uint[](1), "t"); }
    function stored() public { (a, s) = made(); }
}
