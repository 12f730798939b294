/* Reads and writes the sequences of --corpus. */
#include "checker/fuzz/contracts/corpus.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

#include "checker/input/files.h"
#include "checker/input/save.h"
#include "checker/properties/exemptions.h"
#include "checker/system/files.h"

enum { MOST_NOTES = 5 };

static int is_entry(const struct dirent *entry) {
    return entry->d_name[0] != '.' && path_has_extension(entry->d_name, ".json");
}

static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool load_entry(Setting *setting, const char *path, Sequence *out, Diagnostic *error) {
    Case entry = setting->base;
    const Source *source = source_read(&setting->arena, path, error);
    if (!source || !sequence_read(&setting->arena, source, &entry, error)) {
        return false;
    }
    if (!sequence_from_case(&entry, out)) {
        return diagnose_file(error, path, "it is longer than a sequence can be");
    }
    if (setting->draws_deployments) {
        out->deployment.call = entry.deployment;
    }
    for (size_t i = out->moves.count; i-- > 0;) {
        if (function_is_excluded(setting->properties, out->moves.items[i].call.function)) {
            sequence_remove(out, i, 1, true);
        }
    }
    return true;
}

static void note_skipped(CaseResult *result, Diagnostic why) {
    Diagnostic note = why;
    snprintf(note.message, sizeof note.message, "this corpus entry is skipped: %.700s",
             why.message);
    vec_push(&result->warnings, note);
}

/* Better to learn before the search than after it that nothing can be saved. */
static bool is_writable(Arena *arena, const char *folder, Diagnostic *error) {
    Draft draft;
    bool opened = draft_open(&draft, arena_format(arena, "%s/entry.json", folder), error);
    if (opened) {
        draft_discard(&draft);
    }
    return opened;
}

void corpus_load(Setting *setting, const char *folder, Sequences *out, CaseResult *result) {
    Diagnostic error;
    if (!is_writable(&setting->arena, folder, &error)) {
        case_result_error(result, &error);
        return;
    }
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_entry, by_name);
    if (count < 0) {
        diagnose_file(&error, folder, "cannot read the corpus: %s", strerror(errno));
        case_result_error(result, &error);
        return;
    }
    size_t skipped = 0;
    for (int i = 0; i < count; i++) {
        Sequence sequence;
        const char *path = arena_format(&setting->arena, "%s/%s", folder, entries[i]->d_name);
        if (load_entry(setting, path, &sequence, &error)) {
            vec_push(out, sequence);
        } else if (skipped++ < MOST_NOTES) {
            note_skipped(result, error);
        }
        free(entries[i]);
    }
    free((void *)entries);
    if (skipped > MOST_NOTES) {
        diagnose_file(&error, folder, "%zu more corpus entries do not fit, and are skipped",
                      skipped - MOST_NOTES);
        vec_push(&result->warnings, error);
    }
}

/* A run spells out the schedule that the fates stand for. */
static bool save_entry(Rig *rig, Sequence *sequence, const char *folder, Diagnostic *error) {
    Arena arena = {0};
    Text text = {0};
    rig_refresh(rig);
    rig_run(rig, sequence, false);
    Case bare = rig->setting->base;
    bare.actions.count = bare.schedule.count = 0;
    Case entry = sequence_as_case(&arena, &bare, sequence, ordering_schedule(&rig->ordering));
    sequence_write(&entry, rig->setting->draws_deployments, &text);
    const char *path = arena_format(&arena, "%s/%016llx.json", folder,
                                    (unsigned long long)XXH3_64bits(text.items, text.count));
    bool saved = access(path, F_OK) == 0 || file_replace(path, text.items, text.count, error);
    text_free(&text);
    arena_free(&arena);
    return saved;
}

/* A longer prefix of the same sequence has all the features of a shorter one. */
static bool is_longest_use(const Guide *guide, uint32_t slot) {
    const Kept *kept = guide->champions[slot].kept;
    uint32_t moves = score_moves(guide->scores[slot]);
    for (size_t i = 0; i < kept->claims.count; i++) {
        Claim claim = kept->claims.items[i];
        if (guide->champions[claim.slot].kept == kept && region_of(claim.slot) != REGION_STATES &&
            (score_moves(claim.score) > moves ||
             (score_moves(claim.score) == moves && claim.slot < slot))) {
            return false;
        }
    }
    return true;
}

void corpus_save(const Setting *setting, const Guide *guide, const bool *stand_ins,
                 const char *folder, CaseResult *result) {
    Rig *rig = rig_create(setting, NULL);
    rig->stand_ins = stand_ins;
    Sequence sequence = {0};
    Diagnostic error;
    for (size_t i = 0; i < guide->filled.count; i++) {
        uint32_t slot = guide->filled.items[i];
        if (region_of(slot) == REGION_STATES ||
            (region_of(slot) != REGION_TARGETS && !is_longest_use(guide, slot))) {
            continue;
        }
        sequence_copy(&sequence, &guide->champions[slot].kept->sequence,
                      score_moves(guide->scores[slot]));
        if (!save_entry(rig, &sequence, folder, &error)) {
            case_result_error(result, &error);
            break;
        }
    }
    vec_free(&sequence.moves);
    rig_destroy(rig);
}
