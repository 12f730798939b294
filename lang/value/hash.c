#include "lang/value/hash.h"

#include <nettle/sha2.h>
#include <nettle/sha3.h>

static void absorb(struct sha3_state *state, const uint8_t block[SHA3_256_BLOCK_SIZE]) {
    for (size_t i = 0; i < SHA3_256_BLOCK_SIZE / sizeof(uint64_t); i++) {
        uint64_t lane = 0;
        memcpy(&lane, block + i * sizeof lane, sizeof lane);
        state->a[i] ^= lane;
    }
    sha3_permute(state);
}

/* SHA3-256, but for the padding: Ethereum kept Keccak's 0x01, where the standard has 0x06. */
static Word keccak256(Packed bytes) {
    struct sha3_state state = {{0}};
    while (bytes.size >= SHA3_256_BLOCK_SIZE) {
        absorb(&state, unpack_bytes(&bytes, SHA3_256_BLOCK_SIZE).bytes);
    }
    uint8_t last[SHA3_256_BLOCK_SIZE] = {0};
    if (bytes.size) {
        memcpy(last, bytes.bytes, bytes.size);
    }
    last[bytes.size] = 0x01;
    last[sizeof last - 1] |= 0x80;
    absorb(&state, last);
    return word_from_big_endian((const uint8_t *)state.a);
}

static Word sha256(Packed bytes) {
    struct sha256_ctx context;
    uint8_t digest[SHA256_DIGEST_SIZE];
    sha256_init(&context);
    if (bytes.size) {
        sha256_update(&context, bytes.size, bytes.bytes);
    }
    sha256_digest(&context, sizeof digest, digest);
    return word_from_big_endian(digest);
}

Word hash_bytes(HashFunction function, Packed bytes) {
    switch (function) {
    case HASH_KECCAK256:
        return keccak256(bytes);
    case HASH_SHA256:
        break;
    }
    return sha256(bytes);
}
