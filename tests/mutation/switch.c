/* Turns one mutant on, and bounds what it may cost. MUTANT is its number, MUTANT_MILLISECONDS its
 * CPU time, and MUTANTS_REACHED a file that gets the numbers of all whose code ran. */
#include "tests/mutation/switch.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

unsigned mutant_active;
unsigned short mutants_reached[MOST_MUTANTS];

static long setting(const char *name) {
    const char *text = getenv(name);
    return text ? strtol(text, NULL, 10) : 0;
}

__attribute__((constructor)) static void switch_on(void) {
    const rlim_t most_bytes = (rlim_t)2 << 30;
    long milliseconds = setting("MUTANT_MILLISECONDS");
    struct itimerval timer = {.it_value = {milliseconds / 1000, milliseconds % 1000 * 1000}};
    mutant_active = (unsigned)setting("MUTANT");
    setitimer(ITIMER_PROF, &timer, NULL);
    setrlimit(RLIMIT_AS, &(struct rlimit){most_bytes, most_bytes});
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
}

__attribute__((destructor)) static void list_reached(void) {
    const char *path = getenv("MUTANTS_REACHED");
    FILE *file = path ? fopen(path, "w") : NULL;
    if (!file) {
        return;
    }
    for (unsigned i = 0; i < MOST_MUTANTS; i++) {
        if (mutants_reached[i]) {
            fprintf(file, "%u\n", i);
        }
    }
    fclose(file);
}

/* `fuzz` has found a failing case and would exit with 1, but shrinking it first is dear. */
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)
void __wrap_findings_add(void) {
    _exit(1);
}
