/* Hashes against published vectors, and the ABI where it meets our limits. The oracle has the rest.
 */
#include "lang/value/abi.h"
#include "tests/support/suite.h"

static const struct {
    HashFunction function;
    const char *text, *digest;
} VECTORS[] = {
    {HASH_KECCAK256, "", "0xc5d2460186f7233c927e7db2dcc703c0e500b653ca82273b7bfad8045d85a470"},
    {HASH_KECCAK256, "abc", "0x4e03657aea45a94fc7d47ba826c8d667c0d1e6e33a64a036ec44f58fa12d6c45"},
    {HASH_SHA256, "", "0xe3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"},
    {HASH_SHA256, "abc", "0xba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"},
};

START_TEST(hashes_are_the_published_ones) {
    Packed bytes = {(const uint8_t *)VECTORS[_i].text, strlen(VECTORS[_i].text)};
    Text digest = {0};
    word_print(type_fixed_bytes(WORD_BYTES), hash_bytes(VECTORS[_i].function, bytes), &digest);
    ck_assert_str_eq(text_string(&digest), VECTORS[_i].digest);
    text_free(&digest);
}
END_TEST

enum { DEPTH = 40 };

/* types[i] is uint256 inside i dynamic arrays. */
static void nest(Type types[DEPTH + 1]) {
    types[0] = *type_uint(256);
    for (size_t i = 1; i <= DEPTH; i++) {
        types[i] = (Type){TYPE_DYNAMIC_ARRAY, .array.element = &types[i - 1]};
    }
}

START_TEST(shared_parts_cannot_make_an_endless_encoding) {
    Type types[DEPTH + 1];
    Memory memory = {0};
    Meter meter = {0};
    Word value = word_of(1);
    nest(types);
    for (size_t i = 1; i <= DEPTH; i++) {
        Word part = value;
        ck_assert(!memory_allocate(&memory, &meter, &types[i], 2, &value));
        Word *parts = memory_at(&memory, memory_parts(&types[i], value));
        parts[0] = parts[1] = part;
    }
    Type tuple = {TYPE_TUPLE, .components = {&(Shape){&types[DEPTH], LOCATION_MEMORY}, 1}};
    Word out;
    ck_assert_int_eq(
        abi_hash(&memory, &meter, HASH_SHA256, (AbiEncoding){false, &tuple}, &value, &out),
        FAULT_MEMORY_LIMIT);
    ck_assert_uint_ge(meter.work, MAX_ENCODED_BYTES / WORD_BYTES);
    vec_free(&memory.words);
}
END_TEST

START_TEST(nor_can_shared_offsets_make_an_endless_value) {
    Type types[DEPTH + 1];
    uint8_t data[(1 + 3 * DEPTH) * WORD_BYTES] = {[WORD_BYTES - 1] = WORD_BYTES};
    nest(types);
    for (size_t i = 0; i < DEPTH; i++) {
        uint8_t *length = &data[(2 + 3 * i) * WORD_BYTES - 1];
        *length = 2;
        length[WORD_BYTES] = length[2 * (size_t)WORD_BYTES] = 2 * WORD_BYTES;
    }
    Memory memory = {0};
    Meter meter = {0};
    Word bytes;
    Word out;
    ck_assert(!memory_text(&memory, &meter, (Packed){data, sizeof data}, &bytes));
    ck_assert_int_eq(abi_decode(&memory, &meter, &types[3], bytes, &out), FAULT_NONE);
    ck_assert_int_eq(abi_decode(&memory, &meter, &types[DEPTH], bytes, &out), FAULT_MEMORY_LIMIT);
    vec_free(&memory.words);
}
END_TEST

SUITE(abi) {
    tcase_add_loop_test(tests, hashes_are_the_published_ones, 0, COUNT_OF(VECTORS));
    tcase_add_test(tests, shared_parts_cannot_make_an_endless_encoding);
    tcase_add_test(tests, nor_can_shared_offsets_make_an_endless_value);
}
