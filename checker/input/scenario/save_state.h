/* State items in the nested form of a scenario's `state` and `expect`. */
#ifndef CHECKER_INPUT_SCENARIO_SAVE_STATE_H
#define CHECKER_INPUT_SCENARIO_SAVE_STATE_H

#include "checker/state/json.h"

cJSON *items_to_json(const AddressBook *book, StateItems items); /* the caller deletes it */

#endif
