/* Parses the command line against the table of flags. */
#include "checker/cli/options.h"

#include <errno.h>
#include <string.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>

#include "checker/cli/flags.h"
#include "checker/input/characters.h"
#include "checker/prove/prove.h"
#include "checker/system/workers.h"
#include "lang/base/suggest.h"

#define usage_error(error, ...) diagnose_file((error), PROGRAM_NAME, __VA_ARGS__)

/* Up to `end`, or to the end of the text if that is NULL. */
static bool read_number(const char *text, const char **end, uint64_t *out) {
    char *rest = NULL;
    errno = 0;
    *out = strtoull(text, &rest, 10);
    if (end) {
        *end = rest;
    }
    return *text >= '0' && *text <= '9' && errno == 0 && (end || *rest == '\0');
}

static bool read_seed(const char *text, Options *options) {
    options->random_seed = strcmp(text, "random") == 0;
    if (!options->random_seed) {
        return read_number(text, NULL, &options->load.seed);
    }
    uint32_t seed = 0;
    if (getrandom(&seed, sizeof seed, 0) != sizeof seed) {
        seed = (uint32_t)time(NULL);
    }
    options->load.seed = seed;
    return true;
}

static bool read_shard(const char *text, Shard *shard) {
    uint64_t index = 0;
    uint64_t count = 0;
    bool valid = read_number(text, &text, &index) && *text == '/' &&
                 read_number(text + 1, NULL, &count) && index >= 1 && index <= count &&
                 count <= MAX_SHARDS;
    *shard = valid ? (Shard){(unsigned)index, (unsigned)count} : (Shard){0};
    return valid;
}

static bool read_seconds(const char *text, double *out) {
    const double longest = 1e9;
    char *rest = NULL;
    *out = strtod(text, &rest);
    return rest != text && *rest == '\0' && *out > 0 && *out <= longest;
}

static bool read_definition(const char *text, Options *options) {
    const char *equals = strchr(text, '=');
    if (!equals || equals == text) {
        return false;
    }
    const char *name = arena_text(&options->arena, text, (size_t)(equals - text));
    vec_push(&options->definitions, (Definition){name, equals + 1});
    options->load.definitions.items = options->definitions.items;
    options->load.definitions.count = options->definitions.count;
    return true;
}

static bool read_repairs(const char *list, Options *options) {
    for (const char *name = list;; name++) {
        size_t length = strcspn(name, ",");
        const char *word = arena_text(&options->arena, name, length);
        Repair repair = 0;
        while (repair < REPAIR_COUNT && strcmp(word, REPAIR_NAMES[repair]) != 0) {
            repair++;
        }
        if (repair == REPAIR_COUNT) {
            return false;
        }
        options->repairs = reading_with(options->repairs, repair);
        name += length;
        if (*name == '\0') {
            return true;
        }
    }
}

/* `number` is the value, if the flag has a range. */
static bool apply(FlagId id, const char *value, uint64_t number, Options *options) {
    switch (id) {
    case FLAG_JSON:
        options->json = true;
        break;
    case FLAG_OUT:
        options->out = value;
        break;
    case FLAG_JOBS:
        options->jobs = (unsigned)number;
        break;
    case FLAG_SEED:
        return read_seed(value, options);
    case FLAG_READING:
        options->load.has_reading = true;
        options->load.reading = strcmp(value, "literal") == 0 ? READING_LITERAL : READING_REPAIRED;
        return options->load.reading == READING_LITERAL || strcmp(value, "repaired") == 0;
    case FLAG_REPAIRS:
        return read_repairs(value, options);
    case FLAG_ENGINES:
        options->load.engines = (unsigned)number;
        break;
    case FLAG_FULL:
        options->full = true;
        break;
    case FLAG_DEFINE:
        return read_definition(value, options);
    case FLAG_PROPERTIES:
        vec_push(&options->properties, value);
        break;
    case FLAG_CASES:
        options->cases = number;
        break;
    case FLAG_TIME:
        return read_seconds(value, &options->seconds);
    case FLAG_SHARD:
        return read_shard(value, &options->shard);
    case FLAG_CORPUS:
        options->corpus = value;
        break;
    case FLAG_ORDER:
        options->freedom.order = strcmp(value, "fifo") == 0 ? ORDER_FIFO : ORDER_ANY;
        return options->freedom.order == ORDER_FIFO || strcmp(value, "any") == 0;
    case FLAG_DELAY:
        options->freedom.delay = (unsigned)number;
        break;
    case FLAG_EARLY:
        options->freedom.early = true;
        break;
    case FLAG_ZERO_SENDS:
        options->senders.zero_sends = true;
        break;
    case FLAG_CALLERS:
        options->senders.callers = strcmp(value, "own") == 0 ? CALLERS_OWN : CALLERS_ANY;
        return options->senders.callers == CALLERS_OWN || strcmp(value, "any") == 0;
    case FLAG_FAIL_FAST:
        options->fail_fast = true;
        break;
    case FLAG_STRICT:
        options->strict = true;
        break;
    case FLAG_CONTRACT:
        options->load.contract = value;
        break;
    case FLAG_SCRIPT:
        options->script = value;
        break;
    case FLAG_DERIVE:
        options->derive = true;
        break;
    case FLAG_LATEX:
        options->latex = value;
        break;
    case FLAG_REDUCE:
        options->reduce = true;
        break;
    case FLAG_MAX_STATES:
        options->max_states = number;
        break;
    case FLAG_AUT:
        options->aut = true;
        break;
    case FLAG_DOT:
        options->dot = true;
        break;
    case FLAG_BUDGET:
        options->budget = number;
        break;
    case FLAG_QUERIES:
        options->queries = true;
        break;
    case FLAG_HELP:
        options->help = true;
        break;
    case FLAG_VERSION:
        options->version = true;
        break;
    case FLAG_COUNT:
        return false;
    }
    return true;
}

static bool refuse_number(const Flag *flag, const char *value, Diagnostic *error) {
    return usage_error(error, "%s takes a whole number from %llu to %llu, not '%s'", flag->name,
                       (unsigned long long)flag->least, (unsigned long long)flag->most, value);
}

static bool apply_checked(FlagId id, const char *value, Options *options, Diagnostic *error) {
    const Flag *flag = flag_with_id(id);
    uint64_t number = 0;
    /* Whether there may be no cases depends on the command, which may come later. */
    uint64_t least = id == FLAG_CASES ? 0 : flag->least;
    if (flag->most &&
        !(read_number(value, NULL, &number) && number >= least && number <= flag->most)) {
        return refuse_number(flag, value, error);
    }
    return ((!flag->value || *value) && apply(id, value, number, options)) ||
           usage_error(error, "%s takes %s, not '%s'", flag->name, flag->takes, value);
}

static bool find_flag(const char *name, FlagId *id, Diagnostic *error) {
    Suggestion suggestion = suggestion_for(name);
    for (*id = 0; *id < FLAG_COUNT; ++*id) {
        if (strcmp(flag_with_id(*id)->name, strcmp(name, "-h") == 0 ? "--help" : name) == 0) {
            return true;
        }
        suggestion_offer(&suggestion, flag_with_id(*id)->name);
    }
    return usage_error(error, "unknown flag '%s'%s", name, suggestion_hint(&suggestion));
}

/* Takes `--name`, `--name VALUE` or `--name=VALUE` from the front of the words. */
static bool read_flag(char ***words, bool *given, Options *options, Diagnostic *error) {
    const char *word = *(*words)++;
    const char *equals = strchr(word, '=');
    FlagId id = FLAG_COUNT;
    if (!find_flag(arena_text(&options->arena, word, strcspn(word, "=")), &id, error)) {
        return false;
    }
    const Flag *flag = flag_with_id(id);
    given[id] = true;
    if (!flag->value) {
        return equals ? usage_error(error, "%s takes no value", flag->name)
                      : apply_checked(id, "", options, error);
    }
    if (!equals && (!**words || strncmp(**words, "--", 2) == 0)) {
        return usage_error(error, "%s needs a value: %s %s", flag->name, flag->name, flag->value);
    }
    return apply_checked(id, equals ? equals + 1 : *(*words)++, options, error);
}

static bool read_command(const char *word, Options *options, Diagnostic *error) {
    Suggestion suggestion = suggestion_for(word);
    for (Command command = COMMAND_CHECK; command <= COMMAND_REPORT; command++) {
        if (strcmp(word, command_name(command)) == 0) {
            options->command = command;
            options->has_command = true;
            return true;
        }
        suggestion_offer(&suggestion, command_name(command));
    }
    return usage_error(error, "unknown command '%s'%s", word,
                       suggestion.best ? suggestion_hint(&suggestion) : "; see xtlcheck --help");
}

static bool suits_command(const bool *given, const Options *options, Diagnostic *error) {
    const CommandForm *form = command_form(options->command);
    if (options->paths.count < form->fewest_paths) {
        return usage_error(error, "%s needs %s", form->name, form->needs);
    }
    if (options->paths.count > form->most_paths) {
        return usage_error(error, "%s takes one file, but '%s' is a second", form->name,
                           options->paths.items[1]);
    }
    bool programs = options->command == COMMAND_FUZZ && options->paths.count == 0;
    unsigned user = programs ? FOR_FUZZ_PROGRAMS : 1U << options->command;
    for (FlagId id = 0; id < FLAG_COUNT; id++) {
        if (given[id] && !(flag_with_id(id)->users & user)) {
            return usage_error(error, "%s does not apply to %s%s", flag_with_id(id)->name,
                               form->name, programs ? " without a file" : "");
        }
    }
    return !given[FLAG_CASES] || options->cases > 0 || options->command == COMMAND_PROVE ||
           refuse_number(flag_with_id(FLAG_CASES), "0", error);
}

static bool choose_repairs(Options *options, Diagnostic *error) {
    if (options->load.has_reading && options->load.reading == READING_REPAIRED) {
        return usage_error(error, "--repairs are made to the literal reading, and --reading "
                                  "repaired has them all: give one or the other");
    }
    options->load.has_reading = true;
    options->load.reading = options->repairs;
    return true;
}

bool options_parse(int argc, char **argv, Options *options, Diagnostic *error) {
    *options = (Options){.jobs = workers_available(), .load.seed = 1, .repairs = READING_LITERAL};
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++) {
        options->json |= strcmp(argv[i], "--json") == 0;
    }
    bool given[FLAG_COUNT] = {0};
    bool flags_ended = false;
    for (char **words = argv + (argc > 0); *words;) {
        if (!flags_ended && strcmp(*words, "--") == 0) {
            flags_ended = true;
            words++;
        } else if (!flags_ended && (*words)[0] == '-' && (*words)[1]) {
            if (!read_flag(&words, given, options, error)) {
                return false;
            }
        } else if (!flags_ended && is_typographic_dash(*words) && access(*words, F_OK) != 0) {
            return usage_error(error, "'%s' starts with a typographic dash: a flag starts with --",
                               *words);
        } else if (options->has_command) {
            vec_push(&options->paths, *words++);
        } else if (!read_command(*words++, options, error)) {
            return false;
        }
    }
    if (options->help || options->version) {
        return true;
    }
    if (given[FLAG_REPAIRS] && !choose_repairs(options, error)) {
        return false;
    }
    if (!given[FLAG_DELAY]) {
        options->freedom.delay =
            options->command == COMMAND_FUZZ || options->command == COMMAND_PROVE;
    }
    if (!given[FLAG_CASES] && options->command == COMMAND_PROVE) {
        options->cases = CASES_BEFORE_PROVING;
    }
    if (!given[FLAG_BUDGET]) {
        options->budget = DEFAULT_PROOF_BUDGET;
    }
    return options->has_command ? suits_command(given, options, error)
                                : usage_error(error, "no command was given; see xtlcheck --help");
}
