#include "checker/fuzz/concolic/wanted_writes.h"

#include "checker/fuzz/contracts/knobs.h"

enum { MOST_GOALS = 4 };

/* Taking the write to be a part of the left operand, or else of the right. */
static void add_goal(const PathCondition *path, const PathWrite *write, const Sighting *sighting,
                     bool is_left, PathGoals *out) {
    Smt *smt = path->smt;
    int wanted = sighting_wanted_difference(sighting);
    Word miss = word_minus(sighting->left, sighting->right);
    miss = (wanted < 0 ? word_plus : word_minus)(miss, word_of(wanted != 0));
    Word value = (is_left ? word_minus : word_plus)(write->value, miss);
    if (out->count == MOST_GOALS || !word_fits(write->type, value)) {
        return;
    }
    SmtTerm bound = symbolic_constant(smt, write->type, value);
    bool answer = sighting->slot & 1;
    bool left_rises = order_satisfies(sighting->op, 1) != answer;
    SmtTerm holds = sighting_is_equation(sighting) ? smt_equal(smt, write->term, bound)
                    : left_rises == is_left        ? smt_at_most(smt, bound, write->term)
                                                   : smt_at_most(smt, write->term, bound);
    if (!smt_is_false(holds)) {
        vec_push(out, (PathGoal){holds, write->decisions});
    }
}

PathGoals wanted_writes(const PathCondition *path, const Sighting *sighting) {
    PathGoals goals = {0};
    /* Any change at all parts equal operands, which needs no solver. */
    if (sighting_is_equation(sighting) && word_equal(sighting->left, sighting->right)) {
        return goals;
    }
    for (int whole = 1; whole >= 0; whole--) {
        for (size_t i = path->writes.count; i-- > 0;) {
            const PathWrite *write = &path->writes.items[i];
            for (int is_left = 1; is_left >= 0; is_left--) {
                if (word_equal(write->value, is_left ? sighting->left : sighting->right) == whole) {
                    add_goal(path, write, sighting, is_left, &goals);
                }
            }
        }
    }
    return goals;
}
