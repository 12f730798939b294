// Statements, functions, modifiers, tuples and deployment.

contract Loops {
    function counted(uint n) public pure returns (uint r) {
        for (uint i = 0; i < 6; i++) { if (i == n) continue; if (i > n + 2) break; r = r * 10 + i; }
    }
    function bodyFirst(uint n) public pure returns (uint r) { do { r++; if (r < 9) continue; r = 50; } while (r < n); }
    function bare(uint n) public pure returns (uint r) { for (;;) { if (++r > n) return r * 2; } }
    function nested(uint n) public pure returns (uint r) {
        while (n-- > 1) for (uint j; ; j++) { if (j > n) break; r += j; }
    }
    function countdown() public pure returns (uint r) { for (uint8 i = 2; i >= 0; i--) r++; }
}

contract Scopes {
    uint x = 5;
    function shadow() public view returns (uint a, uint b, uint c) { a = x; { uint x = 7; b = x; } c = x; }
    function ownInitialiser() public view returns (uint) { uint x = x + 1; { uint x = x * 2; return x; } }
    function resetEachPass() public pure returns (uint r) {
        for (uint i; i < 3; i++) { uint v; uint[1] memory w; v++; w[0]++; r += v + w[0]; }
    }
    function danglingElse(bool a, bool b) public pure returns (uint r) { if (a) if (b) r = 1; else r = 2; }
    function parameter(uint8 x) public pure returns (uint8) { return x; }
}

contract Returns {
    function named(uint n) public pure returns (uint a, bool b) { a = 4; if (n == 1) return (9, true); if (n == 2) return (a, b); a++; }
    function missing(bool a) public pure returns (uint, string memory, int8[2] memory) { if (a) return (1, "s", [int8(1), -1]); }
    function crossed() public pure returns (uint a, uint b) { a = 1; b = 2; return (b, a); }
    function pair() internal pure returns (uint8, int8) { return (3, -3); }
    function forwarded() public pure returns (uint, int) { return pair(); }
    function nothing() internal pure { return; }
    function forwardsNothing() public pure { return nothing(); }
}

contract Recursion {
    function factorial(uint8 n) public pure returns (uint8) { return n == 0 ? 30 : n * factorial(n - 1) * 2; }
    function even(uint n) public pure returns (bool) { return n == 0 || odd(n - 1); }
    function odd(uint n) private pure returns (bool) { return n != 0 && even(n - 1); }
    function fibonacci(uint n) internal pure returns (uint a, uint b) { if (n == 0) return (0, 1); (b, a) = fibonacci(n - 1); b += a; }
    function tenth() public pure returns (uint r) { (r, ) = fibonacci(10); }
}

contract Overloads {
    function f(uint8 a) public pure returns (uint) { return a; }
    function f(int16) public pure returns (uint) { return 1000; }
    function f(bool, uint) public pure returns (uint) { return 2000; }
    function f(string memory) public pure returns (uint) { return 3000; }
    function f() public pure returns (uint) { return 4000; }
    function picks() public pure returns (uint, uint, uint, uint, uint, uint) {
        return (f(uint8(7)), f(-1), f(300), f(true, 1), f("text"), f());
    }
}

contract NamedArguments {
    struct Point { int8 x; int8 y; string label; }
    function digits(uint a, uint b, uint c) internal pure returns (uint) { return a * 100 + b * 10 + c; }
    function digits(uint a, uint b, bool d) internal pure returns (uint) { return d ? a : b; }
    function call(uint n) public pure returns (uint, uint) { return (digits({c: n, a: 1, b: 2}), digits({d: false, b: n, a: 9})); }
    function literal(int8 a) public pure returns (Point memory) { return Point({label: "p", y: a, x: -1}); }
}

contract ArgumentOrder {
    uint count;
    function next() internal returns (uint) { return ++count; }
    function digits(uint a, uint b) internal pure returns (uint) { return a * 100 + b; }
    function calls() public returns (uint) { return digits(next(), next()); }
    function tuple() public returns (uint, uint, uint) { return (next(), count, next()); }
    function array() public returns (uint[3] memory) { return [count, next(), count]; }
    mapping(uint => uint) slots;
    function placeOnce() public returns (uint, uint) { slots[next()] += 5; return (slots[count], count); }
}

contract Modifiers {
    uint public trace;
    modifier around(uint digit) { trace = trace * 10 + digit; _; trace = trace * 10 + digit; }
    modifier reset { trace = 0; _; }
    function nested() public reset around(1) around(2) returns (uint) { trace = trace * 10 + 9; return trace; }
    function after_() public view returns (uint) { return trace; }
    function lateArgument(uint n) public reset around(n + 1) around(trace + 1) { }
}

contract ModifierReturns {
    uint public tail;
    modifier leaves(bool early) { if (early) return; _; tail += 1; }
    modifier outer() { _; tail += 10; }
    modifier skips(uint n) { if (n > 1) _; }
    function run(bool a) public outer leaves(a) returns (uint r, string memory s) { return (7, "ran"); }
    function skipped(uint n) public pure skips(n) returns (uint r, uint[] memory list) { r = 3; list = new uint[](1); }
    modifier thenLeaves() { for (uint i; i < 3; i++) { _; if (i == 1) return; } }
    function looped() public thenLeaves returns (uint) { while (true) { return tail += 100; } }
}

contract RepeatedBodies {
    uint public runs;
    modifier twice() { _; _; }
    modifier times(uint n) { while (n > 0) { n--; _; } }
    function simple() public twice twice { uint fresh; fresh++; runs += fresh; }
    function counted(uint n) public times(n) returns (uint) { return ++runs; }
    modifier own(uint n) { uint kept = n; _; runs += kept; }
    function recursive(uint n) public own(n) own(n * 10) { if (n > 0) recursive(n - 1); }
}

contract ModifierData {
    uint[] list;
    modifier appends(uint[] storage to, uint8 value) { _; to.push(value); }
    modifier changes(uint[2] memory pair) { pair[0] = 5; _; pair[1] = 6; }
    function append(uint8 a) public appends(list, a) returns (uint[] memory) { return list; }
    function change(uint[2] memory pair) public pure changes(pair) returns (uint[2] memory) { return pair; }
    modifier bumps(uint n) { n += 5; _; }
    function byValue(uint n) public pure bumps(n) returns (uint) { return n; }
}

contract Tuples {
    uint a = 1; uint b = 2; uint[3] list = [4, 5, 6];
    function three() internal pure returns (uint8, bool, string memory) { return (1, true, "c"); }
    function swap() public returns (uint, uint) { (a, b) = (b, a + b); return (a, b); }
    function rotate() public returns (uint[3] memory) { (list[0], list[1], list[2]) = (list[1], list[2], list[0]); return list; }
    function gaps() public pure returns (uint x, string memory s) { (x, , ) = three(); (, , s) = three(); }
    function declared() public pure returns (uint, string memory) { (uint x, , string memory s) = three(); return (x, s); }
    function sameTarget() public pure returns (uint x) { (x, x, x) = (1, 2, 3); }
    function indexFirst() public returns (uint i, uint[3] memory) { (list[i], i) = (9, 2); (i, list[i]) = (1, 8); return (i, list); }
    function parenthesised() public pure returns (uint x) { (x) = (3); ((x))++; }
}

contract StructSwaps {
    struct S { uint v; }
    S a = S(1); S b = S(2);
    function inStorage() public returns (uint, uint) { a.v += 10; (a, b) = (b, a); return (a.v, b.v); }
    function inMemory() public pure returns (S memory x, S memory y) { x.v = 1; y.v = 2; (x, y) = (y, x); }
    function pointers() public returns (uint, uint) { S storage p = a; S storage q = b; (p, q) = (q, p); p.v++; return (a.v, b.v); }
    function memoryFirst() public returns (S memory m, uint) { m.v = 70; (m, a) = (a, m); return (m, a.v); }
    function storageFirst() public returns (S memory m, uint) { m.v = 80; (b, m) = (m, b); return (m, b.v); }
}

contract Reverts {
    error Refused(uint code, string why);
    error Plain();
    uint public kept; uint[] list;
    function fail(uint n) public returns (uint) {
        kept += 1; list.push(n);
        require(n != 0);
        require(n != 1, "one");
        if (n == 2) revert Refused({why: "two", code: n});
        return list.length;
    }
    function others(uint n) public { kept += 10; if (n == 0) revert(); if (n == 1) revert("no"); if (n == 2) revert Plain(); }
    function reason() internal returns (string memory) { kept += 100; return "why"; }
    function reasonAlwaysRuns() public { require(true, reason()); }
}

contract Asserts {
    uint public total;
    function add(uint n) public { total += n; assert(total % 3 != 0); }
    function never() public pure { assert(false); }
}

contract Events {
    event Moved(address indexed who, uint amount, string note);
    event Moved(uint8[2] pair) anonymous;
    uint public count;
    function effect() public { emit Moved(address(1), ++count, "n"); }
    function overflow(uint8 a) public { emit Moved([a + 200, 1]); }
    function named() public { emit Moved({note: "", amount: count += 10, who: address(2)}); }
}

contract InitialiserOrder {
    uint public a = b + 1;
    uint public b = 10;
    uint public c = bump() + 100;
    uint public d;
    uint public e = 0;
    uint public f = LATE + b;
    uint constant LATE = 7;
    constructor() { a += f; }
    function bump() internal returns (uint) { d = 5; e = 6; return ++b; }
}

contract CompoundInitialisers {
    struct S { uint8[] list; string name; }
    uint8[] first = [1, 2, 3];
    uint[] second = first;
    S s = S(first, "s");
    string[2] names = ["left", "right"];
    bytes raw = new bytes(2);
    uint[][] rows = [[1, 2], [3, 4]];
    function show() public returns (uint[] memory, S memory, string[2] memory, bytes memory, uint[][] memory) {
        first[0]++;
        return (second, s, names, raw, rows);
    }
}

contract Constructor {
    address public immutable owner;
    uint8 public immutable limit;
    int public immutable preset = -3;
    string public name;
    uint[] public list;
    modifier positive(uint8 a) { require(a > 0); _; list.push(a); }
    constructor(uint8 a, string memory text, uint[] memory start) positive(a) {
        owner = msg.sender; limit = a; name = text; list = start;
        if (a > 0) return;
        name = "unreached";
    }
    function length() public view returns (uint) { return list.length; }
}

pragma solidity >=0.8.0 <0.9.0;
pragma abicoder v2;
/// @notice Documentation comments are comments.
contract Senders {
    address owner = msg.sender;
    mapping(address => uint) public visits;
    modifier onlyOwner { require(msg.sender == owner, "owner"); _; }
    function who() internal view returns (address) { return msg.sender; }
    function visit() external returns (address, bool) { visits[who()]++; return (who(), tx.origin == msg.sender); }
    function hand(address to) external onlyOwner { owner = to; }
}

contract Getters {
    struct Inner { uint8 v; uint8[] list; }
    struct Outer { uint id; uint[] skipped; mapping(uint => uint) alsoSkipped; string name; Inner inner; }
    Outer public outer;
    mapping(bool => Inner[2]) public byFlag;
    mapping(string => bytes) public byName;
    uint8[][] public rows;
    constructor() {
        outer.id = 1; outer.name = "o"; outer.inner.list.push(4);
        byFlag[true][0].v = 2; byName[""] = "e"; byName["a"] = "f"; rows.push([5, 6]);
    }
}
