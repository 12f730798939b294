// Literals, exact constant arithmetic and conversions.

contract ExactArithmetic {
    function fractions() public pure returns (uint, uint, int) { return (7 / 2 * 2, .5 * 8 + 1.25e2, -1 / 3 * 6); }
    function beyondAWord() public pure returns (uint, uint) { return ((2 ** 800 + 1) - 2 ** 800, 2 ** 256 - 1); }
    function remainders() public pure returns (int, int, int) { return (-7 % 3, 7 % -3, 5.5 % 2 * 2); }
    function shifts() public pure returns (int, int, uint) { return (-7 >> 1, -1 << 255, 1 << 300 >> 298); }
    function bits() public pure returns (int, int, int, int) { return (~5, -6 & 15, -6 | 3, -6 ^ -1); }
    function powers() public pure returns (uint, int, uint, int) { return (2 ** -2 * 8, -2 ** 2, 0 ** 0, (-1) ** 1001); }
    function compared() public pure returns (bool, bool, bool) { return (1 < 300, -1 > -200, 3 / 3 == 1); }
}

contract TypedConstants {
    uint constant SEVEN = 7;
    uint8 constant SMALL = 200;
    int constant LATER = -FIRST * 2;
    int constant FIRST = 21;
    uint[SEVEN / 2 + 1] sized;
    function truncates() public pure returns (uint) { return SEVEN / 2 * 2; }
    function overflows() public pure returns (uint) { return SMALL * 2; }
    function skipped() public pure returns (uint) { return SEVEN > 1 ? 1 : SMALL + SMALL; }
    function forward() public pure returns (int) { return LATER; }
    function length() public view returns (uint) { return sized.length; }
}

contract OtherConstants {
    enum Side { Buy, Sell }
    string public constant NAME = "Coin";
    bytes public constant RAW = hex"00ff";
    bytes4 public constant TAG = "ab";
    address public constant NOBODY = address(0);
    bool public constant ON = !false;
    Side public constant SIDE = Side.Sell;
    function fresh() public pure returns (bytes memory a, bytes memory b) { a = RAW; a[0] = 0x11; b = RAW; }
    function measured() public pure returns (uint, bytes1) { return (bytes(NAME).length, RAW[1]); }
}

contract NumberLiterals {
    function forms() public pure returns (uint, uint, uint, uint) { return (1_000_000, 0xFf_00, 2E3, 1200e-2); }
    function money() public pure returns (uint, uint, uint) { return (3 wei, 1.5 gwei, 0.001 ether); }
    function time() public pure returns (uint, uint, uint) { return (90 seconds + 2 minutes, 0.5 hours, 1 weeks - 1 days); }
    function checksummed() public pure returns (address) { return 0x1111111111111111111111111111111111111111; }
}

contract TextLiterals {
    function escapes() public pure returns (bytes memory) { return "\n\t\r\\\'\"\x00\xff\u00e9\u4e2d"; }
    function joined() public pure returns (string memory, bytes memory) { return ("one" 'two', hex"01_02" hex'03'); }
    function wide() public pure returns (string memory, uint) { return (unicode"é😀", bytes(unicode"é😀").length); }
    function comments() public pure returns (string memory) { return /* "no" */ "// /* yes */"; }
    function padded() public pure returns (bytes4, bytes2, bytes3, bytes32) { return ("ab", 0x0012, 0, ""); }
    function continued() public pure returns (string memory) { return "a\
b"; }
}

contract Bounds {
    enum Day { Mon, Tue, Wed }
    function integers() public pure returns (int8, int24, uint40, int, uint) {
        return (type(int8).min, type(int24).max, type(uint40).max, type(int).min, type(uint).min);
    }
    function enums() public pure returns (Day, Day) { return (type(Day).min, type(Day).max); }
    function typed() public pure returns (uint) { return type(uint8).max + 1; }
    function halves() public pure returns (uint) { return type(uint8).max / 2 * 2; }
}

contract IntegerConversions {
    function cut(uint a) public pure returns (uint8, int8, uint72) { return (uint8(a), int8(uint8(a)), uint72(a)); }
    function extend(int8 a) public pure returns (uint16, uint16) { return (uint16(int16(a)), uint16(uint8(a))); }
    function signedCut(int a) public pure returns (int16, uint) { return (int16(a), uint(a)); }
    function literals() public pure returns (uint8, int8, uint) { return (uint8(255), int8(-128), uint(int(-1))); }
}

contract ByteConversions {
    function resize(bytes4 a) public pure returns (bytes2, bytes8, bytes8) { return (bytes2(a), bytes8(a), a); }
    function numbers(uint16 a) public pure returns (bytes4, bytes4) { return (bytes4(bytes2(a)), bytes4(uint32(a))); }
    function back(bytes3 a) public pure returns (uint8, uint8) { return (uint8(bytes1(a)), uint8(uint24(a))); }
    function leading(bytes memory a) public pure returns (bytes2, bytes4) { return (bytes2(a), bytes4(a)); }
    function fromCalldata(bytes calldata a) external pure returns (bytes3) { return bytes3(a); }
    bytes kept = hex"010203";
    function fromStorage() public view returns (bytes2, bytes5) { return (bytes2(kept), bytes5(kept)); }
}

contract AddressConversions {
    function toNumber(address a) public pure returns (uint160, bytes20) { return (uint160(a), bytes20(a)); }
    function fromNumber(uint a) public pure returns (address) { return address(uint160(a)); }
    function fromBytes(bytes20 a) public pure returns (address) { return address(a); }
    function literal() public pure returns (address, address) { return (address(1 + 2), address(2 ** 160 - 1)); }
}

contract EnumConversions {
    enum Color { Red, Green, Blue }
    Color public color;
    function fromUnsigned(uint n) public returns (Color) { return color = Color(n); }
    function fromSigned(int8 n) public pure returns (Color) { return Color(n - 1); }
    function wide() public pure returns (Color) { uint a = 256; unchecked { return Color(a); } }
    function toNumber(Color a) public pure returns (uint8, uint) { return (uint8(a), uint(a) + 1); }
    function qualified() public pure returns (EnumConversions.Color) { return EnumConversions.Color(2); }
}

contract FixedBytes {
    function index(bytes3 a, uint i) public pure returns (bytes1, uint8) { return (a[i], a.length); }
    function shifts(bytes2 a, uint8 n) public pure returns (bytes2, bytes4) { return (a << n * 5, a >> n * 5); }
    function bits(bytes1 a, bytes2 b) public pure returns (bytes2, bytes2, bytes4) { return (a | b, b & 0x0ff0, ~a); }
    function update(bytes2 a) public pure returns (bytes2) { a ^= "z"; a >>= 4; return a; }
    function lengthIsNarrow(bytes32 a) public pure returns (uint) { return a.length * 8; }
}

uint constant LIMIT = 3;
enum Kind { Plain, Rare }
struct Item { Kind kind; uint[LIMIT] marks; }
error TooMany(uint count);
contract FileLevel {
    function make(uint n) public pure returns (Item memory item) {
        if (n >= LIMIT) revert TooMany(n);
        item.kind = Kind.Rare;
        item.marks[n] = LIMIT;
    }
}
