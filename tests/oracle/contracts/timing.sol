// When a value is read or copied, beside an effect that changes it. Never an operator's operands.

contract BodyRunsTwice {
    uint passes;
    modifier twice() { _; _; }
    modifier takes(uint a) { _; }
    function keepsTemporaries(uint n) public pure twice returns (uint r) { r += 1; n++; r += n * 10; }
    function keepsResult() public twice returns (uint) { if (passes++ % 2 == 0) return 5; }
    function argumentsWrite(uint n) public pure takes(n++) takes(r = n * 2) returns (uint r) { r += n; }
}

contract ValueBeforePlace {
    uint total; uint[] list;
    function bump() internal returns (uint) { total += 10; return 1; }
    function grow() internal returns (uint) { list.push(1); return list.length - 1; }
    function update() public returns (uint) { total += bump(); return total; }
    function element() public returns (uint[] memory) { list[list.length - 1] = grow(); return list; }
    function pushed() public returns (uint[] memory) { list.push(grow()); list.push(list.push()); return list; }
    function bound() public returns (uint) { return list[grow()]; }
    function counter() public pure returns (uint x, uint[3] memory a) { a[x++] = x++ + 5; x = x++; }
}

contract WhenCopiesAreMade {
    struct S { uint[] list; uint v; }
    uint[] list;
    modifier thenGrows() { _; list.push(); }
    function grow() internal returns (uint) { list.push(); return 0; }
    function count(uint[] memory a, uint) internal pure returns (uint) { return a.length; }
    function argument() public returns (uint) { delete list; return count(list, grow()); }
    function field() public returns (S memory) { return S(list, grow()); }
    function result() public returns (uint[] memory, uint) { return (list, grow()); }
    function declared() public returns (uint) { (uint[] memory m, ) = (list, grow()); return m.length; }
    function beforeModifier() public thenGrows returns (uint[] memory) { return list; }
}

contract EffectsOfUnusedValues {
    uint public calls; uint[2] pair; bytes data;
    function array() internal returns (uint[2] storage) { calls++; return pair; }
    function tag() internal returns (bytes2) { calls += 10; return 0; }
    function lengths() public returns (uint, uint) { return (array().length, tag().length); }
    function dropped() public returns (uint a) { (a, ) = (1, tag()); }
    function pushes() public returns (bytes memory) { (data.push(), data.push()) = (0x01, 0x02); return data; }
}

contract ShadowedNames {
    struct Message { uint sender; }
    uint public skip;
    function require(bool) internal pure {}
    function relay(uint n) internal { skip += n; }
    function builtins() public pure returns (uint) { require(false); Message memory msg = Message(4); return msg.sender; }
    function words(bool then) public returns (uint global) { uint engine = 2; if (then) global = engine; relay(global); }
    function qualified() public returns (uint skip) { skip = 5; ShadowedNames.skip += skip; }
}
