/* Memory for the search's big tables. Running out is an answer here, not the end of the process. */
#ifndef CHECKER_EXPLORE_BUDGET_H
#define CHECKER_EXPLORE_BUDGET_H

#include <stdbool.h>
#include <stddef.h>

#include "lang/base/vec.h"

typedef struct {
    size_t limit, held;
    bool exhausted; /* some request was refused; it stays set */
    void *self;
    void (*before_moving)(void *self); /* any block; may be NULL */
} Budget;

/* Zeroed, or NULL if refused. */
void *budget_allocate(Budget *budget, size_t count, size_t size);
void budget_release(Budget *budget, void *block, size_t count, size_t size);

/* For a small block that the caller has allocated. */
void budget_count(Budget *budget, size_t bytes);

/* Sets `exhausted` unless that much could be allocated outside the budget. */
void budget_foresee(Budget *budget, size_t bytes);

/* For the macros. If refused, the items and their capacity stay as they were. */
void *budget_grown(Budget *budget, void *items, size_t *capacity, size_t needed, size_t size);

/* Whether a VEC now has room for so many items. */
#define budget_reserve(budget, vec, needed)                                                        \
    ((needed) <= (vec)->capacity ||                                                                \
     ((vec)->items =                                                                               \
          budget_grown((budget), (vec)->items, &(vec)->capacity, (needed), sizeof *(vec)->items),  \
      (needed) <= (vec)->capacity))

#define budget_room(budget, vec) budget_reserve(budget, vec, (vec)->count + 1)

#endif
