/* What a stuck transaction reports. */
#include "original/run.h"

void original_blame(Outcome *outcome, Rule rule, const char *premise, Position at) {
    outcome->fault = FAULT_STUCK;
    outcome->at = at;
    outcome->rule = original_rule_name(rule);
    outcome->message = premise;
}
