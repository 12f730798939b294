// Hashes, the ABI, the time and values.

contract HashesAtBlockEdges {
    function filled(uint size) internal pure returns (bytes memory b) { b = new bytes(size); for (uint p; p < size; p++) b[p] = bytes1(uint8(p * 7)); }
    function keccak(uint8 i) public pure returns (bytes32, bytes32) { return (keccak256(filled(134 + uint(i))), keccak256(filled(270 + uint(i)))); }
    function sha(uint8 i) public pure returns (bytes32, bytes32) { return (sha256(filled(54 + uint(i))), sha256(filled(62 + uint(i)))); }
    function empty() public pure returns (bytes32, bytes32, bytes32, bytes memory) { return (keccak256(""), sha256(filled(0)), keccak256(abi.encode()), abi.encodePacked()); }
    function chained(bytes32 h, uint n) public pure returns (bytes32) { while (n-- > 0) h = keccak256(abi.encodePacked(sha256(abi.encode(h)), n)); return h; }
}

contract HashedConstants {
    enum E { A, B }
    bytes32 public constant ROLE = keccak256("MINTER_ROLE");
    bytes32 public constant SHA = sha256(hex"00ff");
    string constant NAME = "name";
    uint16 constant SMALL = 7;
    bytes32 public constant DOMAIN = keccak256(abi.encode(ROLE, keccak256(bytes(NAME)), SMALL, -1, NAME, E.B, 1 ether));
    bytes public constant PACKED = abi.encodePacked(SMALL, NAME, int8(-2), true, E.B, address(5), hex"ff", bytes3("ab"));
    bytes public constant WHOLE = abi.encode(PACKED, hex"ff", "");
    bytes4 public constant SELECTOR = bytes4(keccak256("transfer(address,uint256)"));
    uint public constant SLOT = uint(keccak256("slot")) - 1;
    int16 public constant BACK = abi.decode(abi.encode(-300), (int16));
    string public constant TEXT = abi.decode(abi.encode(NAME), (string));
    function bad() public pure returns (bool) { return abi.decode(abi.encode(2), (bool)); }
    function fresh() public pure returns (bytes memory a, bytes memory b) { a = PACKED; a[0] = 0xee; b = PACKED; }
}

contract EncodedFromEverywhere {
    struct S { uint8 a; string s; int16[] xs; }
    S s; bytes data; string text; uint8[3] small; bytes2[] tags; uint8[2][] pairs;
    mapping(bytes32 => uint) public seen;
    function set(string calldata t, bytes calldata d, bytes2 tag, int16 x, uint8 a) external { text = t; data = d; tags.push(tag); s.s = t; s.xs.push(x); s.a = a; small[a % 3] = a; pairs.push([a, 1]); }
    function stored() public view returns (bytes memory, bytes memory) { return (abi.encode(s, data), abi.encodePacked(text, data, small, tags, pairs)); }
    function hashes() public view returns (bytes32, bytes32) { return (keccak256(data), sha256(bytes(text))); }
    function passed(bytes calldata d, int8[] calldata xs, bool[2] calldata b) external pure returns (bytes32, bytes memory) { return (keccak256(d), abi.encodePacked(d, xs, b)); }
    function keyed(string memory t) public returns (uint) { return ++seen[keccak256(abi.encodePacked(t, msg.sender))]; }
    function fromStorage(uint8 a) public returns (uint8, S memory) { data = abi.encode(a, s); return abi.decode(data, (uint8, S)); }
    function fromCalldata(bytes calldata d) external pure returns (bytes32) { return abi.decode(d, (bytes32)); }
    function bump(uint[] memory m) internal pure returns (uint) { return ++m[0]; }
    function readLast() public pure returns (bytes memory) { uint[] memory m = new uint[](1); return abi.encode(m, bump(m)); }
    function shared() public pure returns (uint[][2] memory r) { uint[] memory m = new uint[](1); r = abi.decode(abi.encode([m, m]), (uint[][2])); r[0][0] = 9; }
    function literals() public pure returns (bytes memory, bytes memory) { return (abi.encode(255, -129, [1, 2], "a", 0x12, 1.5e1), abi.encodePacked([1, 300], ["a", "b"][1], unicode"é")); }
}

contract EncodedBesideAWrite {
    string name = "token"; uint[] list; uint[] other; uint count;
    mapping(address => uint) nonces;
    function permit(uint8 a) public returns (bytes32) { return keccak256(abi.encode(name, a, nonces[msg.sender]++)); }
    function numbered() public returns (bytes memory) { list.push(count); return abi.encodePacked(list, count++, other.push() = 7, other); }
    function joined() public returns (bytes memory) { return bytes.concat(bytes(name), bytes32(count += 2)); }
}

contract DecodedLoosely {
    enum E { A, B, C }
    struct P { uint8 a; bytes b; }
    function unaligned() public pure returns (bytes memory) { return abi.decode(abi.encodePacked(uint(33), hex"ee", uint(2), "abc"), (bytes)); }
    function overlapping() public pure returns (bytes memory a, bytes memory b) { (a, b) = abi.decode(abi.encode(64, 64, 1, bytes1("x")), (bytes, bytes)); a[0] = "y"; }
    function backwards() public pure returns (uint[] memory) { return abi.decode(abi.encode(0), (uint[])); }
    function itself() public pure returns (uint[][] memory) { return abi.decode(abi.encode(32, 2, 0, 0), (uint[][])); }
    function trailing() public pure returns (uint8) { return abi.decode(abi.encode(1, 2, 3), (uint8)); }
    function lengths(uint i) public pure returns (uint) { return abi.decode(abi.encode(32, [2, 3, 2**64, 2**255][i], 7, 8), (uint[])).length; }
    function longText(uint i) public pure returns (bytes memory) { return abi.decode(abi.encode(32, [32, 33, 2**63, type(uint).max][i], 7), (bytes)); }
    function offsets(uint i) public pure returns (P memory) { return abi.decode(abi.encode([32, 64, 2**64, type(uint).max - 31][i], 5, 64, 0), (P)); }
    function narrow(int16 x) public pure returns (int8) { return abi.decode(abi.encode(x), (int8)); }
    function member(uint i) public pure returns (E, bool) { return abi.decode(abi.encode(i, i / 2), (E, bool)); }
    function owner(uint8 i) public pure returns (address payable) { return abi.decode(abi.encode(uint(1) << 158 + i), (address)); }
    function notText() public pure returns (bytes memory) { return bytes(abi.decode(abi.encode(hex"ff00"), (string))); }
    function nothing(bytes memory d) public pure returns (bool) { abi.decode(d, ()); return true; }
    function dropped(bytes memory d) public pure returns (bool) { abi.decode(d, (uint)); return true; }
    function chosen(bool c) public pure returns (uint8 b) { (, b) = c ? abi.decode(abi.encode(1, 2), (uint8, uint8)) : (3, 4); }
}

contract Paid {
    uint public atBirth = msg.value;
    uint public born = block.timestamp;
    uint public total;
    address payable public last;
    address payable[] payers;
    mapping(address => uint) public paid;
    modifier costs(uint price) { require(msg.value >= price); _; }
    constructor() payable { total = msg.value; }
    function note() internal { total += msg.value; paid[msg.sender] += msg.value; last = payable(msg.sender); payers.push(last); }
    function free() public returns (uint) { note(); return total; }
    function pay(uint8 price) external payable costs(price) returns (uint) { return free(); }
    function ignores() public payable {}
    function clock() public view returns (uint, uint, bool) { return (block.timestamp, block.number, block.timestamp < born + 1 days); }
    function addresses(address a) public view returns (bool, uint160, address payable[] memory, bytes memory) { return (a == last, uint160(address(last)), payers, abi.encodePacked(payable(0), last)); }
}

contract ShadowedBuiltins {
    struct B { uint timestamp; uint value; }
    function keccak256(uint a) internal pure returns (uint) { return a + 1; }
    function f() public pure returns (uint) { B memory block = B(3, 4); B memory msg = block; uint abi = 5; uint sha256 = 6; return keccak256(block.timestamp + msg.value + abi + sha256); }
}
