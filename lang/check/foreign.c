#include "lang/check/foreign.h"

#include <string.h>

#include "lang/base/diagnostic.h"

#define COUNT_ETHER "no ether is kept, so count what msg.value brings in a state variable"
#define CREDIT_ETHER                                                                               \
    "no ether is kept, so credit the receiver in a state variable, by a relay if need be"
#define CALL_INSIDE "move the function into this contract, and call it or relay to it"
#define PASS_IT "pass it as an argument"
#define OWN_STATEMENT "make it a statement of its own"

static const Foreign FOREIGN[] = {
    {"this", "ether and external calls",
     "call a function by its bare name, and keep the contract's own funds in a state variable"},
    {"super", "inheritance", "copy the base's function into this contract" NOR_IN_TOOLCHAIN},
    {"sha3", "Solidity before 0.5", "write keccak256"},
    {"ripemd160", "a hash function", "use keccak256 or sha256"},
    {"ecrecover", "signatures", "let the signer send the transaction, and check msg.sender"},
    {"blockhash", "the chain's history", "take a seed as an argument, by commit and reveal"},
    {"blobhash", "blobs", PASS_IT},
    {"selfdestruct", "ether", "set a flag that every function requires to be false"},
    {"gasleft", "gas", "no gas is counted, so bound the work by a number"},
    {"now", "Solidity before 0.7", "write block.timestamp"},
    {"fixed", "fixed-point types", "use an integer, scaled by a power of ten"},
    {"throw", "Solidity before 0.5", "write revert()"},
    {"byte", "Solidity before 0.8", "write bytes1"},
    {"require", "inside an expression", OWN_STATEMENT},
    {"assert", "inside an expression", OWN_STATEMENT},
    {"revert", "inside an expression", OWN_STATEMENT},
    {"addmod", "as a value", "call it"},
    {"mulmod", "as a value", "call it"},
    {"keccak256", "as a value", "call it"},
    {"sha256", "as a value", "call it"},
    {"abi", "without a member", "call abi.encode, abi.encodePacked or abi.decode"},
    {"msg", "without a member", "write msg.sender, msg.value or msg.scope"},
    {"block", "without a member", "write block.number, block.timestamp or block.shardorder"},
    {"tx", "without a member", "write tx.origin"},
    {"msg.data", "the raw call", "write abi.encode of the parameters"},
    {"msg.sig", "the raw call", "write bytes4(keccak256(\"f(uint256)\")), with the signature"},
    {"msg.gas", "gas", "no gas is counted, so bound the work by a number"},
    {"tx.gasprice", "gas", PASS_IT},
    {"block.basefee", "gas", PASS_IT},
    {"block.blobbasefee", "gas", PASS_IT},
    {"block.gaslimit", "gas", PASS_IT},
    {"block.chainid", "the chain's identity", "write the number"},
    {"block.coinbase", "the block's author", PASS_IT},
    {"block.difficulty", "randomness", "take a seed as an argument, by commit and reveal"},
    {"block.prevrandao", "randomness", "take a seed as an argument, by commit and reveal"},
    {"address.balance", "ether", COUNT_ETHER},
    {"address.transfer", "ether", CREDIT_ETHER},
    {"address.send", "ether", CREDIT_ETHER},
    {"address.call", "ether and external calls", CREDIT_ETHER "; or " CALL_INSIDE},
    {"address.delegatecall", "external calls", CALL_INSIDE},
    {"address.staticcall", "external calls", CALL_INSIDE},
    {"address.code", "other contracts", "leave the test out: every address is a user's"},
    {"address.codehash", "other contracts", "leave the test out: every address is a user's"},
};

const Foreign *foreign_named(const char *name) {
    const char *stem = name + (name[0] == 'u');
    if (strncmp(stem, "fixed", 5) == 0 && strspn(stem + 5, "0123456789x") == strlen(stem + 5)) {
        name = "fixed";
    }
    for (size_t i = 0; i < COUNT_OF(FOREIGN); i++) {
        if (strcmp(name, FOREIGN[i].name) == 0) {
            return &FOREIGN[i];
        }
    }
    return NULL;
}
