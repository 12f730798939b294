#include "checker/prove/inference/abstraction.h"

#include "checker/prove/inference/hull.h"

enum { SEEN_FALSE = 1, SEEN_TRUE = 2, SEEN_BOTH = 3 };
enum { ALWAYS_LESS, NEVER_GREATER, UNORDERED };

/* A feature may grow by 2 to one of these powers in each transaction. */
static const unsigned growth_bits[] = {0, 16, 32, 64, 128, 190};

typedef struct {
    /* How many thresholds are at most every value, and how many are below some value. */
    size_t floors, exceeded;
    size_t growth; /* how many of growth_bits are too few */
} Extent;

/* What the samples in one case have in common. */
typedef struct {
    bool has_sample;
    Hull hull;
    Extent *extents; /* by number */
    uint8_t *orders; /* by two numbers */
    uint8_t *seen;   /* by flag */
} Summary;

struct Abstraction {
    Smt *smt;
    const Feature *features;
    const SmtTerms *thresholds;
    VEC(size_t) numbers; /* the integer features, with the own ones first */
    VEC(size_t) flags;
    const Feature *transactions; /* or NULL */
    VEC(Summary) summaries; /* of all samples; then, for each flag, where it is false and true */
    Arena arena;
};

Abstraction *abstraction_create(const Vocabulary *vocabulary, const Predicate *predicate,
                                const SmtTerms *thresholds, bool with_cases) {
    Abstraction *self = allocate(1, sizeof *self);
    *self = (Abstraction){
        .smt = vocabulary->smt, .features = predicate->features.items, .thresholds = thresholds};
    for (int own = 1; own >= 0; own--) {
        for (size_t i = 0; i < predicate->features.count; i++) {
            const Feature *feature = &self->features[i];
            if (feature->term == slot_now(vocabulary, vocabulary->transactions)) {
                self->transactions = feature;
            } else if (feature->own == own && feature->term->sort.boolean) {
                vec_push(&self->flags, i);
            } else if (feature->own == own) {
                vec_push(&self->numbers, i);
            }
        }
    }
    size_t numbers = self->numbers.count;
    for (size_t i = 0; i < 1 + (with_cases ? 2 * self->flags.count : 0); i++) {
        vec_push(&self->summaries,
                 (Summary){.extents = arena_allocate(&self->arena, numbers, sizeof(Extent)),
                           .orders = arena_allocate(&self->arena, numbers * numbers, 1),
                           .seen = arena_allocate(&self->arena, self->flags.count, 1)});
    }
    return self;
}

void abstraction_destroy(Abstraction *self) {
    for (size_t i = 0; i < self->summaries.count; i++) {
        if (self->summaries.items[i].has_sample) {
            hull_free(&self->summaries.items[i].hull);
        }
    }
    vec_free(&self->numbers);
    vec_free(&self->flags);
    vec_free(&self->summaries);
    arena_free(&self->arena);
    free(self);
}

static void widen(const Abstraction *self, Extent *extent, mpz_srcptr value, const mpz_t *sample) {
    const SmtTerm *thresholds = self->thresholds->items;
    while (extent->floors && mpz_cmp(thresholds[extent->floors - 1]->number, value) > 0) {
        extent->floors--;
    }
    while (extent->exceeded < self->thresholds->count &&
           mpz_cmp(thresholds[extent->exceeded]->number, value) < 0) {
        extent->exceeded++;
    }
    mpz_t limit;
    mpz_init(limit);
    for (; self->transactions && extent->growth < COUNT_OF(growth_bits); extent->growth++) {
        mpz_add_ui(limit, sample[self->transactions - self->features], 1);
        mpz_mul_2exp(limit, limit, growth_bits[extent->growth]);
        if (mpz_sgn(limit) > 0 && mpz_cmpabs(value, limit) <= 0) {
            break;
        }
    }
    mpz_clear(limit);
}

static void summarise(const Abstraction *self, Summary *summary, const mpz_t *sample,
                      const mpz_srcptr *point) {
    size_t numbers = self->numbers.count;
    if (summary->has_sample) {
        hull_add_point(&summary->hull, point);
    } else {
        summary->hull = hull_of_point(numbers, point);
    }
    for (size_t i = 0; i < numbers; i++) {
        summary->extents[i].floors =
            summary->has_sample ? summary->extents[i].floors : self->thresholds->count;
        widen(self, &summary->extents[i], point[i], sample);
        for (size_t j = 0; j < numbers; j++) {
            int sign = mpz_cmp(point[i], point[j]);
            uint8_t order = sign < 0 ? ALWAYS_LESS : sign == 0 ? NEVER_GREATER : UNORDERED;
            uint8_t *known = &summary->orders[i * numbers + j];
            *known = order > *known ? order : *known;
        }
    }
    for (size_t i = 0; i < self->flags.count; i++) {
        summary->seen[i] |= mpz_sgn(sample[self->flags.items[i]]) ? SEEN_TRUE : SEEN_FALSE;
    }
    summary->has_sample = true;
}

void abstraction_add(Abstraction *self, const mpz_t *sample) {
    mpz_srcptr *point = allocate(self->numbers.count, sizeof *point);
    for (size_t i = 0; i < self->numbers.count; i++) {
        point[i] = sample[self->numbers.items[i]];
    }
    summarise(self, &self->summaries.items[0], sample, point);
    for (size_t i = 0; 1 + 2 * i < self->summaries.count; i++) {
        bool is_set = mpz_sgn(sample[self->flags.items[i]]) != 0;
        summarise(self, &self->summaries.items[1 + 2 * i + is_set], sample, point);
    }
    free((void *)point);
}

/* The facts of one summary that those of a wider one do not give. */
typedef struct {
    const Abstraction *abstraction;
    const Summary *summary;
    const Summary *wider; /* or NULL */
    SmtTerm premise;
    bool premise_is_own;
    SmtTerms *out;
} Listing;

static const Feature *number_at(const Listing *listing, size_t i) {
    return &listing->abstraction->features[listing->abstraction->numbers.items[i]];
}

static void emit(const Listing *listing, SmtTerm fact, bool own) {
    if (own || listing->premise_is_own) {
        vec_push(listing->out, smt_implies(listing->abstraction->smt, listing->premise, fact));
    }
}

static void list_equalities(const Listing *listing) {
    Smt *smt = listing->abstraction->smt;
    const Hull *hull = &listing->summary->hull;
    mpz_t size;
    mpz_init(size);
    for (size_t row = 0; row < hull->count; row++) {
        if (listing->wider && hull_implies(&listing->wider->hull, hull, row)) {
            continue;
        }
        size_t pivot = hull_pivot(hull, row);
        SmtTerm sides[2] = {smt_int(smt, 0), smt_int(smt, 0)};
        for (size_t i = pivot; i <= hull->dimensions; i++) {
            bool is_right = mpz_sgn(hull_row(hull, row)[i]) != mpz_sgn(hull_row(hull, row)[pivot]);
            mpz_abs(size, hull_row(hull, row)[i]);
            SmtTerm unit =
                i < hull->dimensions ? number_at(listing, i)->parameter : smt_int(smt, 1);
            sides[is_right] =
                smt_add(smt, sides[is_right], smt_multiply(smt, smt_number(smt, size), unit));
        }
        emit(listing, smt_equal(smt, sides[0], sides[1]), number_at(listing, pivot)->own);
    }
    mpz_clear(size);
}

/* By the thresholds, or else by the feature's type; NULL if neither bounds it. */
static SmtTerm bound_of(const Listing *listing, size_t i, bool upper) {
    const SmtTerms *thresholds = listing->abstraction->thresholds;
    Extent extent = listing->summary->extents[i];
    SmtTerm typed =
        upper ? number_at(listing, i)->term->greatest : number_at(listing, i)->term->least;
    if (upper ? extent.exceeded == thresholds->count : extent.floors == 0) {
        return typed;
    }
    SmtTerm seen = thresholds->items[upper ? extent.exceeded : extent.floors - 1];
    return typed && mpz_cmp(typed->number, seen->number) * (upper ? 1 : -1) <= 0 ? typed : seen;
}

/* Addresses are only ever equal or not. */
static bool is_address(const Listing *listing, size_t i) {
    return number_at(listing, i)->term->greatest ==
           symbolic_greatest(listing->abstraction->smt, type_address());
}

static void list_bounds(const Listing *listing, size_t i) {
    const Abstraction *self = listing->abstraction;
    Smt *smt = self->smt;
    const Feature *feature = number_at(listing, i);
    Extent extent = listing->summary->extents[i];
    const Extent *wider = listing->wider ? &listing->wider->extents[i] : NULL;
    SmtTerm least = bound_of(listing, i, false);
    SmtTerm greatest = bound_of(listing, i, true);
    if (is_address(listing, i)) {
        if (mpz_sgn(least->number) > 0) {
            emit(listing, smt_less(smt, smt_int(smt, 0), feature->parameter), feature->own);
        }
        return;
    }
    if (least != feature->term->least && (!wider || wider->floors != extent.floors)) {
        emit(listing, smt_at_most(smt, least, feature->parameter), feature->own);
    }
    if (greatest != feature->term->greatest && (!wider || wider->exceeded != extent.exceeded)) {
        emit(listing, smt_at_most(smt, feature->parameter, greatest), feature->own);
    }
    if (self->transactions && !wider && extent.growth < COUNT_OF(growth_bits)) {
        SmtTerm limit = smt_add(smt, self->transactions->parameter, smt_int(smt, 1));
        limit = smt_multiply(smt, smt_power_of_two(smt, growth_bits[extent.growth]), limit);
        emit(listing,
             smt_between(smt, smt_subtract(smt, smt_int(smt, 0), limit), feature->parameter, limit),
             feature->own);
    }
}

static void list_orders(const Listing *listing, size_t i) {
    Smt *smt = listing->abstraction->smt;
    size_t numbers = listing->abstraction->numbers.count;
    const uint8_t *orders = listing->summary->orders;
    SmtTerm greatest = bound_of(listing, i, true);
    for (size_t j = 0; j < numbers && !is_address(listing, i); j++) {
        uint8_t order = orders[i * numbers + j];
        SmtTerm least = bound_of(listing, j, false);
        bool follows = orders[j * numbers + i] != UNORDERED ||
                       (listing->wider && listing->wider->orders[i * numbers + j] == order) ||
                       (greatest && least &&
                        mpz_cmp(greatest->number, least->number) < (order == NEVER_GREATER));
        if (order != UNORDERED && !follows && !is_address(listing, j)) {
            const Feature *low = number_at(listing, i);
            const Feature *high = number_at(listing, j);
            emit(listing,
                 (order == ALWAYS_LESS ? smt_less : smt_at_most)(smt, low->parameter,
                                                                 high->parameter),
                 low->own || high->own);
        }
    }
}

static void list_facts(const Listing *listing) {
    const Abstraction *self = listing->abstraction;
    list_equalities(listing);
    for (size_t i = 0; i < self->numbers.count; i++) {
        list_bounds(listing, i);
        list_orders(listing, i);
    }
    for (size_t i = 0; i < self->flags.count; i++) {
        const Feature *flag = &self->features[self->flags.items[i]];
        uint8_t seen = listing->summary->seen[i];
        SmtTerm fact = seen == SEEN_TRUE ? flag->parameter : smt_not(self->smt, flag->parameter);
        if (seen != SEEN_BOTH && (!listing->wider || listing->wider->seen[i] != seen) &&
            fact != listing->premise) {
            emit(listing, fact, flag->own);
        }
    }
}

void abstraction_facts(const Abstraction *self, SmtTerms *out) {
    const Summary *all = &self->summaries.items[0];
    if (!all->has_sample) {
        vec_push(out, smt_bool(self->smt, false));
        return;
    }
    list_facts(&(Listing){self, all, NULL, smt_bool(self->smt, true), false, out});
    for (size_t i = 1; i < self->summaries.count; i++) {
        size_t index = (i - 1) / 2;
        const Feature *flag = &self->features[self->flags.items[index]];
        SmtTerm premise = (i - 1) % 2 ? flag->parameter : smt_not(self->smt, flag->parameter);
        if (all->seen[index] == SEEN_BOTH) {
            list_facts(&(Listing){self, &self->summaries.items[i], all, premise, flag->own, out});
        }
    }
}
