/* How much memory there is. The kernel promises more than that, and kills the process that takes
 * it.
 */
#ifndef CHECKER_SYSTEM_MEMORY_H
#define CHECKER_SYSTEM_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

size_t memory_of_machine(void); /* or of the process's control group, if that is less */

/* Whether the process may map that much more. Only a cap on its address space refuses. */
bool memory_has_room(size_t bytes);

#endif
