/* How much memory there is. The kernel promises more than that, and kills the process that takes
 * it.
 */
#ifndef CHECKER_SYSTEM_MEMORY_H
#define CHECKER_SYSTEM_MEMORY_H

#include <stddef.h>

size_t memory_of_machine(void); /* or of the process's control group, if that is less */
size_t memory_of_process(void); /* the same, or the cap on its address space, if that is less */

#endif
