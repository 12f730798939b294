#include "checker/solver/solver.h"

#include <inttypes.h>
#include <string.h>

#define END_OF_REPLY "end-of-reply"

enum { MOST_FAILURES = 3 };

struct Solver {
    SolverOptions options;
    Process process;
    Text context; /* the one that is loaded, if `has_context` */
    bool has_context;
    uint64_t counted;  /* the process's own count of units, which starts again at each reset */
    uint64_t spent;    /* by all processes */
    unsigned failures; /* deaths and stalls; after a few, the solver is asked no more */
    bool misunderstood;
    Text request, reply, trouble;
    Arena arena;
};

static const char *const answer_names[] = {
    [ANSWER_UNKNOWN] = "unknown", [ANSWER_SAT] = "sat", [ANSWER_UNSAT] = "unsat"};

void model_free(Model *model) {
    for (size_t i = 0; i < model->count; i++) {
        mpz_clear(model->values[i]);
    }
    arena_free(&model->arena);
    *model = (Model){0};
}

bool solver_installed(void) {
    Text path = {0};
    bool found = program_find(SOLVER_PROGRAM, &path);
    text_free(&path);
    return found;
}

Solver *solver_create(const SolverOptions *options) {
    Solver *solver = allocate(1, sizeof *solver);
    solver->options = *options;
    if (!options->program) {
        solver->options.program = SOLVER_PROGRAM;
    }
    if (options->patience.busy_seconds == 0) {
        solver->options.patience = (Patience){IDLE_SECONDS, BUSY_SECONDS};
    }
    return solver;
}

void solver_destroy(Solver *solver) {
    if (!solver) {
        return;
    }
    process_end(&solver->process);
    text_free(&solver->context);
    text_free(&solver->request);
    text_free(&solver->reply);
    text_free(&solver->trouble);
    arena_free(&solver->arena);
    free(solver);
}

const char *solver_trouble(const Solver *solver) {
    return text_string(&solver->trouble);
}

bool solver_has_failed(const Solver *solver) {
    return solver->failures > 0 || solver->misunderstood;
}

uint64_t solver_spent(const Solver *solver) {
    return solver->spent;
}

static Answer give_up(Solver *solver, const char *why, const char *detail) {
    text_clear(&solver->trouble);
    text_format(&solver->trouble, "%s%s%.200s", why, *detail ? ": " : "", detail);
    return ANSWER_UNKNOWN;
}

static bool start(Solver *solver) {
    static char name[] = SOLVER_PROGRAM;
    static char from_input[] = "-in";
    static char memory[] = "-memory:2048";
    Text path = {0};
    bool started = program_find(solver->options.program, &path) &&
                   process_start(&solver->process, text_string(&path),
                                 (char *const[]){name, from_input, memory, NULL});
    text_free(&path);
    solver->has_context = false;
    return started;
}

static Exchange exchange(Solver *solver) {
    text_add(&solver->request, "\n(echo \"" END_OF_REPLY "\")\n");
    return process_exchange(&solver->process, &solver->request, END_OF_REPLY "\n",
                            solver->options.patience, solver->options.stop, &solver->reply);
}

static void write_request(Solver *solver, const Query *query) {
    Text *out = &solver->request;
    text_clear(out);
    if (query->context && solver->has_context &&
        strcmp(query->context, text_string(&solver->context)) == 0) {
        text_add(out, "(pop)\n");
    } else {
        text_format(out, "(reset)\n%s", query->horn ? "(set-logic HORN)\n" : "");
        text_clear(&solver->context);
        text_add(&solver->context, query->context ? query->context : "");
        text_add(out, text_string(&solver->context));
        solver->has_context = query->context != NULL;
        solver->counted = 0;
    }
    /* The limit would also cut `push` short, so it holds only while the solver searches. */
    text_format(out, "%s%s\n(set-option :rlimit %" PRIu64 ")\n", query->context ? "(push)\n" : "",
                query->text, query->budget < UINT32_MAX ? query->budget : UINT32_MAX);
    text_format(out, "(check-sat%s%s)\n", query->tactic ? "-using " : "",
                query->tactic ? query->tactic : "");
    text_add(out, "(set-option :rlimit 0)\n(get-info :rlimit)");
}

/* The process ends with the thread that started it, so an old one that is dead gets a successor. */
static Exchange send_query(Solver *solver, const Query *query) {
    if (solver->process.id) {
        write_request(solver, query);
        Exchange outcome = exchange(solver);
        if (outcome != EXCHANGE_DIED) {
            return outcome;
        }
    }
    if (!start(solver)) {
        return EXCHANGE_DIED;
    }
    write_request(solver, query);
    return exchange(solver);
}

static Answer note_failure(Solver *solver, Exchange outcome) {
    if (outcome == EXCHANGE_INTERRUPTED) {
        return give_up(solver, "the solver was interrupted", "");
    }
    solver->failures++;
    return give_up(solver, outcome == EXCHANGE_DIED ? "the solver died" : "the solver stalled", "");
}

/* After an error Z3 goes on without the command, so its answer is to another question. */
static Answer refuse_reply(Solver *solver) {
    solver->misunderstood = true;
    solver->has_context = false;
    char *line_end = solver->reply.count ? strchr(solver->reply.items, '\n') : NULL;
    if (line_end) {
        *line_end = '\0';
    }
    return give_up(solver, "the solver's reply was not understood", text_string(&solver->reply));
}

static Answer read_answer(Solver *solver) {
    arena_reset(&solver->arena);
    const Sexpr *reply = sexpr_parse(&solver->arena, text_string(&solver->reply));
    const Sexpr *units = reply && reply->list.count == 2 ? &reply->list.items[1] : NULL;
    if (!units || !sexpr_applies(units, ":rlimit") || units->list.count != 2 ||
        !units->list.items[1].atom) {
        return refuse_reply(solver);
    }
    uint64_t counted = strtoull(units->list.items[1].atom, NULL, 10);
    solver->spent += counted > solver->counted ? counted - solver->counted : 0;
    solver->counted = counted;
    for (Answer answer = ANSWER_SAT; answer <= ANSWER_UNSAT; answer++) {
        if (sexpr_is(&reply->list.items[0], answer_names[answer])) {
            return answer;
        }
    }
    return sexpr_is(&reply->list.items[0], answer_names[ANSWER_UNKNOWN])
               ? give_up(solver, "the solver found no answer within its budget", "")
               : refuse_reply(solver);
}

static bool read_values(const Sexpr *pairs, size_t count, Model *model) {
    bool fine = pairs->list.count == count;
    model->values = arena_allocate(&model->arena, count, sizeof *model->values);
    for (size_t i = 0; fine && i < count; i++) {
        const Sexpr *pair = &pairs->list.items[i];
        mpz_init(model->values[model->count++]);
        fine = pair->list.count == 2 && sexpr_number(&pair->list.items[1], model->values[i]);
    }
    return fine;
}

static Answer read_model(Solver *solver, const Query *query, Model *model) {
    text_clear(&solver->request);
    text_add(&solver->request, query->horn ? "(get-model" : "(get-value (");
    for (size_t i = 0; i < query->values.count; i++) {
        text_format(&solver->request, "%s ", query->values.items[i]);
    }
    text_add(&solver->request, query->horn ? ")" : "))");
    Exchange outcome = exchange(solver);
    if (outcome != EXCHANGE_DONE) {
        return note_failure(solver, outcome);
    }
    const Sexpr *reply = sexpr_parse(&model->arena, text_string(&solver->reply));
    if (!reply || reply->list.count != 1 || sexpr_applies(&reply->list.items[0], "error")) {
        return refuse_reply(solver);
    }
    if (query->horn) {
        model->solution = &reply->list.items[0];
        return ANSWER_SAT;
    }
    return read_values(&reply->list.items[0], query->values.count, model) ? ANSWER_SAT
                                                                          : refuse_reply(solver);
}

Answer solver_check(Solver *solver, const Query *query, Model *model) {
    if (model) {
        model_free(model);
    }
    if (solver->failures >= MOST_FAILURES) {
        return ANSWER_UNKNOWN;
    }
    Exchange outcome = solver->options.stop && *solver->options.stop ? EXCHANGE_INTERRUPTED
                                                                     : send_query(solver, query);
    if (outcome != EXCHANGE_DONE) {
        return note_failure(solver, outcome);
    }
    Answer answer = read_answer(solver);
    bool wants_model = model && (query->horn || query->values.count);
    return answer == ANSWER_SAT && wants_model ? read_model(solver, query, model) : answer;
}

void query_write(const Query *query, Answer answer, Text *out) {
    text_format(out, "(set-logic %s)\n(set-info :status %s)\n%s%s\n(check-sat)\n",
                query->horn ? "HORN" : "ALL", answer_names[answer],
                query->context ? query->context : "", query->text);
}
