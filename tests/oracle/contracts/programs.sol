// Small whole programs, where the features meet.

contract Token {
    mapping(address => uint) public balanceOf;
    mapping(address => mapping(address => uint)) public allowance;
    constructor() { balanceOf[msg.sender] = 500; balanceOf[address(0xb2)] = 5; }
    function move(address from, address to, uint amount) private { balanceOf[from] -= amount; unchecked { balanceOf[to] += amount; } }
    function approve(address to, uint n) external { allowance[msg.sender][to] = n * 2; }
    function transfer(address to, uint8 amount) external returns (bool) { move(msg.sender, to, amount); return true; }
    function transferFrom(address from, uint n) external { allowance[from][msg.sender] -= n; move(from, msg.sender, n); }
}

contract Sorting {
    function quick(int16[6] memory a, int low, int high) internal pure {
        if (low >= high) return;
        int16 pivot = a[uint(high)];
        int at = low;
        for (int i = low; i <= high; i++) if (a[uint(i)] <= pivot) { (a[uint(i)], a[uint(at)]) = (a[uint(at)], a[uint(i)]); at++; }
        quick(a, low, at - 2); quick(a, at, high);
    }
    function sort(int16[6] memory a) public pure returns (int16[6] memory) { quick(a, 0, 5); return a; }
}

contract Heap {
    uint8[] heap;
    function insert(uint8[3] calldata values) external returns (uint8[] memory) {
        for (uint v; v < values.length; ++v) {
            heap.push(values[v]);
            for (uint i = heap.length - 1; i > 0 && heap[(i - 1) / 2] > heap[i]; i = (i - 1) / 2) (heap[i], heap[(i - 1) / 2]) = (heap[(i - 1) / 2], heap[i]);
        }
        return heap;
    }
}

contract IndexedSet {
    struct Set { uint[] members; mapping(uint => uint) place; }
    mapping(bool => Set) sets;
    function toggle(bool which, uint n) public returns (uint[] memory) {
        Set storage set = sets[which];
        for (uint value = n; value < n + 3; value++) {
            uint at = set.place[value];
            if (at == 0) { set.members.push(value); set.place[value] = set.members.length; continue; }
            uint last = set.members[at - 1] = set.members[set.members.length - 1];
            set.place[last] = at; set.members.pop(); delete set.place[value];
        }
        return set.members;
    }
}

contract Digits {
    function decimal(uint64 value) public pure returns (string memory text) {
        do { text = string.concat(string(bytes.concat(bytes1(uint8(48 + value % 10)))), text); } while ((value /= 10) != 0);
    }
    function hexadecimal(bytes2 value) public pure returns (string memory) {
        bytes16 alphabet = "0123456789abcdef";
        bytes memory out = new bytes(4);
        for (uint i = 4; i > 0; value >>= 4) out[--i] = alphabet[uint16(value) & 0xf];
        return string(out);
    }
}

contract FixedPoint {
    int128 constant ONE = 1e18;
    function root(uint128 y) public pure returns (uint z) { z = y; for (uint x = z / 2 + 1; x < z; x = (y / x + x) / 2) z = x; }
    function multiply(int128 a, int128 b) public pure returns (int128) { return int128(int(a) * b / ONE); }
    function quote(uint112 amount, uint112 reserve) public pure returns (uint) { return amount * 997 * 1e6 / (reserve * 1000 + amount * 997); }
    function pack(int24 a, uint8 b) public pure returns (uint32 word, int24) { word = uint32(uint24(a)) << 8 | b; return (word, int24(int32(word) >> 8)); }
}

contract Stages {
    enum Stage { Open, Voting, Closed }
    struct Proposal { bytes8 name; uint32 votes; }
    Stage public stage; Proposal[] proposals; bool locked;
    modifier at(Stage wanted) { require(stage == wanted); _; stage = Stage((uint8(stage) + 1) % 3); }
    modifier exclusive { require(!locked); locked = true; _; locked = false; }
    function propose(bytes8 name) public at(Stage.Open) { proposals.push(Proposal({name: name, votes: 0})); }
    function vote(uint i) public exclusive at(Stage.Voting) returns (uint32) { return ++proposals[i % proposals.length].votes; }
    function reenter() public exclusive { vote(0); }
    function close() public at(Stage.Closed) returns (Proposal[] memory) { return proposals; }
}
