"""The faults planted in the symbolic evaluation. They could make `prove` prove what is false, or
`fuzz` miss a bug. The suites of tests/symbolic must notice each."""

import os
import re
import subprocess
import sys
from pathlib import Path

from against_tests import try_against_tests
from mutant import Edit, Failure, Mutant

TESTS = ("tests/support/", "tests/symbolic/")
SUITES = ["symbolic_terms", "symbolic_approximations", "symbolic_agreement"]


def planted(name: str, fault: str, file: str, old: str, new: str) -> Mutant:
    return Mutant(name, fault, "", [Edit(f"checker/symbolic/{file}.c", old, new)])


ENCODING_MUTANTS = [
    planted("two-corners", "A product's bounds come from two corners of four", "smt_arithmetic",
            "b->least && i < 4; i++", "b->least && i < 4; i += 3"),
    planted("quotient-floors", "Signed division rounds down", "smt_arithmetic",
            "return towards_zero(smt, smt_divide, a, b);", "return smt_divide(smt, a, b);"),
    planted("one-run-of-a-mask", "Only a mask's lowest run of ones counts", "smt_arithmetic",
            "first = mpz_scan1(mask, end);", "first = bits;"),
    planted("conjunct-guessed", "One known conjunct decides a conjunction", "smt_logic",
            "return left < right ? left : right;", "return left ? left : right;"),
    planted("indices-never-meet", "Two indices are equal only if they are one term", "smt_arrays",
            "smt_equal(smt, operands[1], index)", "smt_bool(smt, operands[1] == index)"),
    planted("keys-collide", "String keys ignore leading zero bytes", "smt_arrays",
            "SmtTerm number = smt_int(smt, 1);", "SmtTerm number = smt_int(smt, 0);"),
    planted("strict-order-printed", "`<=` is printed as `<`", "smt_print", '"<="', '"<"'),
    planted("rem-printed", "`mod` is printed as `div`", "smt_print", '"mod"', '"div"'),
    planted("false-fact", "`a & b` is said to be less than `a`", "smt_print",
            "smt_at_most(smt, both, a)", "smt_less(smt, both, a)"),
    planted("sign-not-extended", "A negative bit-vector is widened with zeros", "smt_bit_vectors",
            "own, width, !is_natural(term))", "own, width, false)"),
    planted("no-underflow", "Unsigned subtraction cannot fail", "operators",
            "excess_of(&in, BELOW)", "excess_of(&in, 0)"),
    planted("overflow-early", "A type's greatest value overflows", "operators",
            "smt_less(smt, in->greatest, exact)", "smt_at_most(smt, in->greatest, exact)"),
    planted("product-wraps-once", "An unchecked product is wrapped by one subtraction", "operators",
            "ABOVE | FAR", "ABOVE"),
    planted("least-by-minus-one", "The least integer divided by -1 does not overflow", "operators",
            "sym_fail_if(in->ev, overflows, FAULT_OVERFLOW, in->at);", ""),
    planted("odd-power-vanishes", "A high unchecked power of an odd base is zero", "operators",
            "mpz_even_p(base->number)", "true"),
    planted("odd-root", "A power that is just the least integer overflows", "operators",
            "if (exponent % 2 == 1)", "if (false)"),
    planted("any-enum", "Any number converts to an enum", "operators",
            "sym_fail_if(ev, smt_not(smt, is_member), FAULT_BAD_ENUM, at);", ""),
    planted("bytes-not-padded", "A `bytesN` that widens is not padded", "values",
            "from->bits >= to->bits", "true"),
    planted("temporary-unguarded", "A temporary is assigned on every path", "values",
            "ev->control.guard == slot->guard", "true"),
    planted("one-index-kept", "A choice between two elements is always the first", "values",
            "smt_ite(smt, known->guard, known->indices[i], added.indices[i])", "known->indices[i]"),
    planted("write-unguarded", "Storage is written on every path", "objects",
            "guard == object->guard", "object == &ev->state"),
    planted("alias-everywhere", "Assigning one element of an array of structs assigns all", "objects",
            "i < target->part->dimensions && alias->place.indices[i]", "false"),
    planted("unknown-write-lost", "A write through an unknown reference is lost", "objects",
            "forget_leaves(ev, place.type);", ""),
    planted("unknown-alias-lost", "A reference stored through an unknown one is lost", "objects",
            "sym_forget_aliases(ev, ev->objects.items[j], NULL);", ""),
    planted("unknown-elements-equal", "The elements of an unknown array are all equal", "objects",
            "term = select_all(smt, term, ev->bound.items, ev->bound.count);",
            "for (size_t j = 0; j < ev->bound.count; j++) term = smt_select(smt, term, smt_int(smt, 0));"),
    planted("old-value-wrong", "A write's old value is its new one", "objects",
            "vec_push(&ev->writes, write);", "write.old_value = term; $&"),
    planted("recursive-part-ignored", "A part of a recursive struct is passed over", "objects",
            'sym_stop_if(ev, target.guard, "a recursive or very large type", at);', ""),
    planted("tail-kept", "A copy of a shorter array leaves the old tail", "copies",
            "visit_elements(ev, place, NULL, count, old_count, at);", ""),
    planted("delete-past-length", "`delete` also clears past the length", "copies",
            "smt_less(smt, index, end)", "from ? smt_less(smt, index, end) : within"),
    planted("stale-leading-bytes", "`bytesN(b)` reads past the length", "texts",
            "byte = smt_ite(smt, smt_less(smt, index, length), byte, zero);", ""),
    planted("index-at-length", "An index may equal the length", "expressions",
            "smt_at_most(ev->smt, sym_length(ev, base), index.term)",
            "smt_less(ev->smt, sym_length(ev, base), index.term)"),
    planted("pop-leaves-element", "`pop` does not clear its element", "expressions",
            "sym_clear(ev, sym_element(ev, array, last, expr->at), expr->at);", ""),
    planted("memory-copied", "Assignment in memory copies", "expressions",
            "sym_write_alias(ev, place.part, value, at);", "sym_copy(ev, place.part, value, at);"),
    planted("eager-and", "`&&` always evaluates its right operand", "expressions",
            "values_if(ev, left, expr->logical.right)", "sym_values(ev, expr->logical.right)"),
    planted("timestamp-is-height", "`block.timestamp` is the height", "expressions", "GENESIS_TIMESTAMP", "0"),
    planted("value-is-zero", "`msg.value` is always zero", "expressions",
            "return ev->value;", "return smt_int(ev->smt, 0);"),
    planted("negative-encoded", "A negative number is encoded without its two's complement", "abi",
            "type->kind != TYPE_INT", "true"),
    planted("text-not-padded", "`abi.encode` does not pad a string", "abi",
            "append_text(encoder, value, true);", "append_text(encoder, value, false);"),
    planted("one-hash-function", "`sha256` is `keccak256`", "abi",
            "smt_hash(ev->smt, digits, expr->encode.hash)", "smt_hash(ev->smt, digits, HASH_KECCAK256)"),
    planted("return-falls-through", "Control goes on after a branch that returned", "statements",
            "ev->control.returned == before->returned", "true"),
    planted("relay-unguarded", "A relay is sent on every path", "statements",
            "{ev->control.guard, statement,", "{smt_bool(ev->smt, true), statement,"),
    planted("one-call-deeper", "Calls may nest one deeper", "statements",
            "frame.depth > MAX_CALL_DEPTH", "frame.depth > MAX_CALL_DEPTH + 1"),
    planted("fault-survived", "A run goes on after a fault", "control",
            "control->alive = smt_and(ev->smt, control->alive, smt_not(ev->smt, here));", ""),
    planted("stop-unreported", "What is not modelled is taken not to happen", "control",
            "ev->control.unmodelled = smt_or(ev->smt, ev->control.unmodelled, stops);", ""),
    planted("one-pass-more", "The bound on passes is one too high", "control",
            "smt_int(smt, MAX_PASSES)", "smt_int(smt, MAX_PASSES + 1)"),
    planted("continue-breaks", "A path that meets `continue` leaves the loop", "loops",
            "smt_or(ev->smt, control->guard, control->continued)", "control->guard"),
    planted("late-change-missed", "A cut loop changes only what its first passes did", "loops",
            "grown = collect_changes(ev, start, &changed);", "grown = false;"),
    planted("pointer-stays", "A storage pointer stays in the variable where a loop found it", "loops",
            "grown = collect_parts(ev, &changed) || grown;", ""),
    planted("aliases-outlive-loop", "A cut loop leaves references in memory as they were", "loops",
            "sym_forget_aliases(ev, change->object, change->part);", ""),
    planted("entry-out-of-range", "A loop's entry value may be outside its type", "loops",
            "condition = smt_and(ev->smt, condition, change->object->guard);", ""),
]


def first_failing_test(tests: Path) -> str:
    """A crash is not a catch: some assertion must fail. Check passes SIGTERM on to its whole process
    group, so each run has its own."""
    for suite in SUITES:
        with subprocess.Popen([tests], env={**os.environ, "CK_RUN_SUITE": suite, "CK_LOG_FILE_NAME": "-"},
                              stdout=subprocess.PIPE, text=True, errors="replace", start_new_session=True) as running:
            for line in running.stdout or []:
                failed = re.search(rf":F:{suite}:(\w+):", line)
                if failed:
                    running.terminate()
                    return failed[1]
        if running.returncode != 0:
            raise Failure(f"{suite} crashes, and no assertion fails")
    raise Failure("every test passes")


if __name__ == "__main__":
    sys.exit(0 if try_against_tests("the symbolic evaluation", ENCODING_MUTANTS, TESTS, first_failing_test) else 1)
