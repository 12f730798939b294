#include "checker/fuzz/concolic/recording.h"

enum { MOST_STEPS = 1000, MOST_EFFORT = 200000 };

void recording_add(Recording *recording, const Chain *chain, const Transaction *transaction,
                   uint32_t move) {
    const Step *step = transaction->step;
    recording->effort += step->outcome->effort;
    if (recording->steps.count == MOST_STEPS || recording->effort > MOST_EFFORT) {
        return;
    }
    RecordedStep recorded = {
        .tx = step->tx,
        .component = step->component,
        .number = transaction->number,
        .height = chain->height,
        .relayed = transaction->relay != NULL,
        .cause = transaction->relay ? transaction->relay->cause : 0,
        .move = move,
        .fault = step->outcome->fault,
        .first_sent = recording->sent.count,
        .end_sent = recording->sent.count + step->label->count,
    };
    vec_push(&recording->steps, recorded);
    for (size_t i = 0; i < step->label->count; i++) {
        vec_push(&recording->sent, step->label->items[i]);
    }
}

void recording_free(Recording *recording) {
    vec_free(&recording->steps);
    vec_free(&recording->sent);
    recording->effort = 0;
}
