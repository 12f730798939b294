/* From the command line to the exit code. */
#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "checker/cli/saving.h"
#include "checker/cli/terminal.h"
#include "checker/result/json.h"
#include "checker/system/workers.h"

/* A signal handler and out_of_memory() have no argument to carry these. */
static atomic_bool interrupted;
static Document out_of_memory_document;

void out_of_memory(void) {
    static atomic_flag reported = ATOMIC_FLAG_INIT;
    while (atomic_flag_test_and_set(&reported)) {
        pause();
    }
    document_print(&out_of_memory_document, stdout);
    fflush(stdout);
    fputs(PROGRAM_NAME ": inconclusive: out of memory\n", stderr);
    _exit(VERDICT_INCONCLUSIVE);
}

static void *allocate_bytes(size_t size) {
    return reallocate(NULL, 1, size);
}

static void *reallocate_bytes(void *block, size_t old_size, size_t size) {
    (void)old_size;
    return reallocate(block, 1, size);
}

static void on_interrupt(int number) {
    (void)number;
    interrupted = true;
}

/* A closed pipe or a file too large must be a failed write, so that the results are still saved. */
static void prepare_process(void) {
    cJSON_InitHooks(&(cJSON_Hooks){.malloc_fn = allocate_bytes, .free_fn = free});
    mp_set_memory_functions(allocate_bytes, reallocate_bytes, NULL);
    struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    action.sa_handler = SIG_IGN;
    sigaction(SIGPIPE, &action, NULL);
    sigaction(SIGXFSZ, &action, NULL);
}

static void write_document(const Invoked *invoked, Document *out) {
    if (!invoked->document) {
        result_write(&invoked->result, invoked->options->jobs, out);
        return;
    }
    document_free(out);
    vec_push(out, (Text){0});
    json_write(invoked->document, &out->items[0]);
}

static void prepare_for_lack_of_memory(const Invoked *invoked) {
    Invoked empty = {.result = {.command = invoked->result.command, .seed = invoked->result.seed}};
    CaseResult lack = case_result_for(PROGRAM_NAME);
    case_result_inconclusive(&lack, "out of memory");
    vec_push(&empty.result.results, lack);
    result_write(&empty.result, 1, &out_of_memory_document);
    result_free(&empty.result);
}

static void add_own_error(Invoked *invoked, const Diagnostic *error) {
    CaseResult failed = case_result_for(error->file);
    case_result_error(&failed, error);
    vec_push(&invoked->result.results, failed);
    cJSON_Delete(invoked->document);
    invoked->document = NULL;
}

static void dispatch(Invoked *invoked) {
    switch (invoked->options->command) {
    case COMMAND_CHECK:
        command_check(invoked);
        break;
    case COMMAND_RUN:
        command_run(invoked);
        break;
    case COMMAND_FUZZ:
        (invoked->options->paths.count ? command_fuzz_contract : command_fuzz_programs)(invoked);
        break;
    case COMMAND_EXPLORE:
        command_explore(invoked);
        break;
    case COMMAND_PROVE:
        command_prove(invoked);
        break;
    case COMMAND_LINT:
        command_lint(invoked);
        break;
    case COMMAND_REPORT:
        command_report(invoked);
        break;
    }
}

static void perform(void *self) {
    Invoked *invoked = self;
    const Options *options = invoked->options;
    if (options->json) {
        prepare_for_lack_of_memory(invoked);
    }
    if (options->random_seed) {
        note(invoked, "seed: %llu\n", (unsigned long long)options->load.seed);
    }
    dispatch(invoked);
    progress_end(invoked);
    apply_strict(invoked);
    note_diagnostics(invoked);

    Document document = {0};
    Diagnostic error;
    result_name_counterexamples(&invoked->result, false);
    bool saving = outputs_wanted(options, &invoked->result);
    if (saving || options->json) {
        write_document(invoked, &document);
    }
    if (saving && !save_outputs(options, &invoked->result, &document, &error)) {
        add_own_error(invoked, &error);
        note_diagnostics(invoked);
        write_document(invoked, &document);
    }
    if (options->json) {
        document_print(&document, stdout);
    }
    document_free(&document);
}

static void refuse_usage(Invoked *invoked, const Diagnostic *error) {
    note(invoked, PROGRAM_NAME ": error: %s\n", error->message);
    add_own_error(invoked, error);
    if (invoked->options->json) {
        Document document = {0};
        write_document(invoked, &document);
        document_print(&document, stdout);
        document_free(&document);
    }
}

static void inform(const Options *options) {
    Text text = {0};
    if (options->help) {
        options_help(options, &text);
    } else {
        text_add(&text, PROGRAM_NAME " " PROGRAM_VERSION "\n");
    }
    fputs(text_string(&text), stdout);
    text_free(&text);
}

/* A pass that nobody could read is no pass. */
static Verdict after_flushing(Verdict verdict) {
    bool flushed = fflush(stdout) == 0;
    if (flushed && !ferror(stdout)) {
        return verdict;
    }
    fprintf(stderr, PROGRAM_NAME ": error: cannot write to standard output%s%s\n",
            flushed ? "" : ": ", flushed ? "" : strerror(errno));
    return VERDICT_ERROR;
}

int main(int argc, char **argv) {
    prepare_process();
    Options options;
    Diagnostic error;
    bool understood = options_parse(argc, argv, &options, &error);
    Invoked invoked = {
        .options = &options,
        .stop = &interrupted,
        .terminal = terminal_found(),
        .result = {.command = options.has_command ? command_name(options.command) : "",
                   .seed = options.load.seed,
                   .shard = options.shard}};
    Verdict verdict = VERDICT_ERROR;
    if (!understood) {
        refuse_usage(&invoked, &error);
    } else if (options.help || options.version) {
        inform(&options);
        verdict = VERDICT_PASS;
    } else {
        workers_run_deep(perform, &invoked);
        verdict = invoked.document ? invoked.verdict : result_verdict(&invoked.result);
    }
    /* Freeing the results of a large corpus would only keep the user waiting. */
    exit((int)after_flushing(verdict));
}
