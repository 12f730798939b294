/* `ERC20 << file.csv`: replays a list of transfers, as the toolchain does. Below the headings, each
 * row gives a sender and a recipient. Every row's sender mints, the chain runs, and then every row
 * is one pending transfer. */
#include <string.h>
#include <unistd.h>

#include "checker/input/characters.h"
#include "checker/input/files.h"
#include "checker/input/literals.h"
#include "checker/input/number.h"
#include "checker/input/script/history_columns.h"
#include "checker/input/script/xtlts.h"

enum { MINTED = 1000000, TRANSFERRED = 1 };

static bool read_address(const Script *script, const Csv *csv, size_t column, Word *out) {
    Site site = {csv->source, csv->fields.items[0].at, script->lexer.error};
    if (column >= csv->fields.count || !*csv->fields.items[column].text) {
        return diagnose(site.error, site.source, site.at, "a row needs a sender and a recipient");
    }
    const char *text = csv->fields.items[column].text;
    site.at = csv->fields.items[column].at;
    if (is_curly_quote(text)) {
        return diagnose(site.error, site.source, site.at, CURLY_QUOTE_MESSAGE);
    }
    mpz_t number;
    mpz_init(number);
    const char *problem = number_from_digits(text, strlen(text), number);
    bool valid = problem ? diagnose(site.error, site.source, site.at, "'%.80s' %s", text, problem)
                         : literal_integer(site, type_address(), number, out);
    mpz_clear(number);
    return valid;
}

static bool send_rows(Script *script, Position at, const Source *source, bool mints) {
    Word from = word_of(0);
    Word to = word_of(0);
    Term recipient = {TERM_CURRENT, at, .current = &to};
    Term amount = {TERM_NUMBER, at, .number = {word_of(mints ? MINTED : TRANSFERRED), false}};
    const Term *parts[] = {&recipient, &amount};
    Term arguments = {TERM_LIST, at, .list.parts = {parts + mints, COUNT_OF(parts) - mints}};
    Send send = {mints ? "mint" : "transfer",
                 at,
                 1,
                 {SENDERS_ALL, at, {&from, 1}, false},
                 .arguments = &arguments};
    Diagnostic *error = script->lexer.error;
    Csv csv = {.source = source};
    HistoryColumns columns;
    bool valid = history_find_columns(&csv, &columns, error);
    if (valid && mints && columns.doubt) {
        script_note(script, at, "%s", columns.doubt);
    }
    while (valid && csv_next_row(&csv)) {
        valid = history_row_fits(&csv, &columns, error) &&
                read_address(script, &csv, columns.sender, &from) &&
                read_address(script, &csv, columns.recipient, &to) && script_send(script, &send);
    }
    csv_free(&csv);
    return valid;
}

bool xtlts_history(Script *script, Position at, const char *contract) {
    Lexer *lexer = &script->lexer;
    if (!script_names_contract(script, at, contract)) {
        return false;
    }
    if (strcmp(contract, "ERC20") != 0) {
        return lexer_fail(lexer, at, "a history for any contract but ERC20 is not supported");
    }
    Position path_at = lexer->next.at;
    const char *path = take_path(lexer, (const char *const[]){".csv", NULL});
    if (!path) {
        return false;
    }
    const Source *source =
        source_read_beside(&script->scratch, lexer->source, path_at, path, lexer->error);
    if (!source && access(path, F_OK) == 0) { /* the toolchain looks in the working directory */
        source = source_read(&script->scratch, path, lexer->error);
    }
    return source && send_rows(script, at, source, true) && script_run(script, at) &&
           send_rows(script, at, source, false);
}
