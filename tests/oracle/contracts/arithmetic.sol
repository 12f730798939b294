// Operators on integers of mixed widths and signs, checked and unchecked.

contract MixedWidths {
    function sum(uint8 a, uint16 b) public pure returns (uint) { return a + b; }
    function product(int8 a, int64 b) public pure returns (int) { return a * b; }
    function narrowFirst() public pure returns (uint) { uint8 a = 200; uint b = 1; return a + a + b; }
    function wideFirst() public pure returns (uint) { uint8 a = 200; uint b = 1; return b + a + a; }
    function literalWidens() public pure returns (uint) { uint8 a = 200; return a + 256; }
    function literalFits() public pure returns (uint) { uint8 a = 200; return a + 255; }
}

contract SignedEdges {
    int8 constant LEAST = type(int8).min;
    function negate() public pure returns (int8) { int8 a = LEAST; return -a; }
    function divide() public pure returns (int8) { int8 a = LEAST; return a / -1; }
    function modulo() public pure returns (int8) { int8 a = LEAST; return a % -1; }
    function multiply() public pure returns (int) { int a = type(int).min; return a * -1; }
    function widened() public pure returns (int16) { return -int16(LEAST); }
    function constantOverflow() public pure returns (int8) { return LEAST - 1; }
    function wrapped() public pure returns (int8, int8, int, int) {
        int8 a = LEAST; int b = type(int).min;
        unchecked { return (-a, a / -1, b / -1, b * -1); }
    }
}

contract Division {
    function signs() public pure returns (int, int, int, int, int, int) {
        int a = 7; int b = 2;
        return (-a / b, a / -b, -a / -b, -a % b, a % -b, -a % -b);
    }
    function both(int72 a, int72 b) public pure returns (int72, int72) { return (a / b, a % b); }
    function stillChecked(uint n) public pure returns (uint) { unchecked { return 12 / n + 7 % n; } }
}

contract Shifts {
    function left(uint8 a, uint8 n) public pure returns (uint) { return a << (n * 3); }
    function right(int16 a, uint b) public pure returns (int16) { return a >> b; }
    function signedLeft() public pure returns (int8, int8) { int8 a = 65; return (a << 1, -a << 7); }
    function roundsDown() public pure returns (int, int, int) { int a = -5; return (a >> 1, a >> 256, -a >> 256); }
    function literalBase(uint8 a) public pure returns (uint, int) { return (1 << a, -1 << a); }
    function far() public pure returns (uint) { uint a = 1; return a << (2 ** 64 + 1); }
}

contract Powers {
    function narrow(uint8 n, uint8 k) public pure returns (uint) { return (n + 5) ** k; }
    function literalBase(uint8 a) public pure returns (uint, int) { return (2 ** a, (-2) ** a); }
    function zero() public pure returns (uint, uint) { uint z; return (z ** z, z ** 1); }
    function least() public pure returns (int8) { int8 a = -2; return a ** 7; }
    function greatest() public pure returns (int8) { int8 a = 2; return a ** 7; }
    function huge() public pure returns (int, int) { int a = -1; uint e = type(uint).max; return (a ** e, a ** (e - 1)); }
    function wrapped(int24 a, uint b) public pure returns (int24) { unchecked { return a ** b; } }
    function associates() public pure returns (uint, int) { uint a = 2; int b = 3; return (a ** 3 ** 2, -b ** 2); }
    function wideExponent() public pure returns (uint) { uint8 a = 2; uint16 e = 8; return a ** e; }
}

contract Unchecked {
    function inner(uint8 a) internal pure returns (uint8) { return a + 200; }
    function notInherited(uint8 a) public pure returns (uint8) { unchecked { return inner(a); } }
    function argument(uint8 a) public pure returns (uint8) { unchecked { return inner(a * 128); } }
    function ends(uint8 a) public pure returns (uint8) { unchecked { a -= 1; } return a + 1; }
    function nested() public pure returns (uint8 a, int8 b) {
        unchecked { for (uint i; i < 3; i++) { if (i > 0) { a--; b += 100; } } }
    }
    uint8 constant TOP = 255;
    function constantChecked() public pure returns (uint8) { return TOP + 2; }
    function constantUnchecked() public pure returns (uint8) { unchecked { return TOP + 2; } }
}

contract Updates {
    uint8 public small = 250;
    int16[2] pair;
    function all(int16 a) public pure returns (int16 r) {
        r = 100; r += a; r -= 3; r *= 2; r /= 3; r %= 50; r <<= 2; r >>= 1; r |= 9; r &= ~2; r ^= a;
    }
    function step() public returns (uint8 a, uint8 b) { a = small++; b = ++small; }
    function element(uint i) public returns (int16 a, int16 b) { a = pair[i % 2]--; b = (pair[1] -= 7); }
    function chain() public pure returns (uint a, uint16 b, uint8 c) { a = b = c = 9; a += b += 2; }
}

contract Precedence {
    function bits(uint8 a, uint8 b) public pure returns (uint8, bool) { return (a | b ^ a & 15, a & 1 == b & 1); }
    function shifts(uint n) public pure returns (uint) { return n + 1 << n + 2 & 0xff0 | 1; }
    function logic(bool a, bool b, bool c) public pure returns (bool, bool) { return (a || b && !c, a == b != c); }
    function choice(uint n) public pure returns (uint r) { r = n == 0 ? 10 : n == 1 ? 20 : 30; n > 2 ? r++ : r--; }
    function unary(int8 a) public pure returns (int8, int8) { return (- -a, ~-a); }
    function order(uint n) public pure returns (uint) { return 100 - n - 3 + 64 / 4 / 2 * n % 5; }
}

contract Modular {
    function sum(uint a, uint b, uint c) public pure returns (uint) { return addmod(a, b, c); }
    function product(uint a, uint8 b, uint n) public pure returns (uint) { return mulmod(a, b, n); }
    function exact() public pure returns (uint, uint) {
        uint top = type(uint).max;
        return (addmod(top, top, 1000), mulmod(top, top, top - 2));
    }
}

contract Comparisons {
    enum Level { Low, Middle, High }
    function integers(int8 a, int b) public pure returns (bool, bool, bool) { return (a < b, a >= b, a == b); }
    function addresses(address a, address b) public pure returns (bool, bool) { return (a < b, a != b); }
    function fixedBytes(bytes1 a, bytes3 b) public pure returns (bool, bool) { return (a <= b, a == bytes3(a)); }
    function enums(Level a, Level b) public pure returns (bool, bool) { return (a > b, a == b); }
    function topBit() public pure returns (bool, bool) { uint a = 2 ** 255; return (a > 1, int(a) > 1); }
}

contract ShortCircuits {
    uint public trace;
    function mark(uint digit, bool result) internal returns (bool) { trace = trace * 10 + digit; return result; }
    function run(bool a, bool b) public returns (bool) { return mark(1, a) && mark(2, b) || mark(3, !a); }
    function guard(uint n) public pure returns (bool) { return n == 0 || 6 / n > 2; }
    function branch(bool a) public returns (bool) { return a ? mark(4, true) : mark(5, false); }
}

contract ConditionalTypes {
    function literals(bool a) public pure returns (uint) { return (a ? 255 : 1) + 1; }
    function widened(bool a) public pure returns (uint) { return (a ? 255 : 256) + 1; }
    function signed(bool a, int8 b) public pure returns (int) { return (a ? b : -200) * 100; }
    function constantCondition() public pure returns (uint) { return (true ? 200 : 0) + (false ? 0 : 100); }
    function texts(bool a) public pure returns (string memory) { return a ? "yes" : "no"; }
    function tuples(bool a) public pure returns (uint b, int c) { (b, c) = a ? (1, -2) : (300, -4); }
}
