/* Sets and compares what a scenario's `state` and `expect` list. */
#ifndef CHECKER_STATE_ITEMS_H
#define CHECKER_STATE_ITEMS_H

#include "checker/input/case.h"
#include "checker/state/view.h"

/* Set a case's items in their order: an array's length comes before its elements. */
void state_item_set(const StateView *view, const StateItem *item);

/* If not, appends to `why` a sentence such as `b.balance is 4, expected 3`. */
bool state_item_holds(const StateView *view, const AddressBook *book, const StateItem *item,
                      Text *why);

/* Appends the owners of a keyed scope that hold something, each once, in ascending order. */
void state_owners(const StateView *view, Scope scope, Words *out);

#endif
