#include "checker/input/script/history_columns.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "checker/input/number.h"

typedef enum { SENDER, RECIPIENT, ROLES } Role;

static const struct {
    const char *name;
    const char *const *words;
} HEADINGS[ROLES] = {
    {"sender", (const char *const[]){"from", "sender", "src", "source", "payer", NULL}},
    {"recipient", (const char *const[]){"to", "recipient", "receiver", "dst", "dest", "destination",
                                        "payee", NULL}}};

static const char *const FILLERS[] = {"", "address", "addr", "account", "wallet", NULL};

/* `From` and `from_address` name the sender exactly. `From_Nametag` mentions it, which counts only
 * if no column does better. */
typedef enum { MATCH_NONE, MATCH_MENTION, MATCH_EXACT } Match;

static bool is_among(const char *word, size_t length, const char *const *words) {
    while (*words && (strlen(*words) != length || strncasecmp(word, *words, length) != 0)) {
        words++;
    }
    return *words != NULL;
}

/* Also with a filler joined to it, as in FROMADDRESS. */
static bool names_role(const char *word, size_t length, Role role) {
    for (const char *const *known = HEADINGS[role].words; *known; known++) {
        size_t size = strlen(*known);
        if (size <= length && strncasecmp(word, *known, size) == 0 &&
            is_among(word + size, length - size, FILLERS)) {
            return true;
        }
    }
    return false;
}

/* A word is ASCII letters and digits, and a capital after a small letter starts the next. */
static size_t word_length(const unsigned char *text) {
    size_t length = 0;
    while (isalnum(text[length]) &&
           !(length && isupper(text[length]) && islower(text[length - 1]))) {
        length++;
    }
    return length;
}

static Match match_heading(const char *text, Role role) {
    bool named = false;
    bool says_more = false;
    while (*text) {
        size_t length = word_length((const unsigned char *)text);
        if (names_role(text, length, role == SENDER ? RECIPIENT : SENDER)) {
            return MATCH_NONE;
        }
        bool names = names_role(text, length, role);
        named |= names;
        says_more |= !names && !is_among(text, length, FILLERS);
        text += length ? length : 1;
    }
    return !named ? MATCH_NONE : says_more ? MATCH_MENTION : MATCH_EXACT;
}

typedef struct {
    Match match;
    size_t column;
    const CsvField *rival; /* a later heading that matches as well; or NULL */
} Choice;

static Choice choose_column(const Csv *csv, Role role) {
    Choice best = {0};
    for (size_t i = 0; i < csv->fields.count; i++) {
        Match match = match_heading(csv->fields.items[i].text, role);
        if (match > best.match) {
            best = (Choice){match, i, NULL};
        } else if (match == best.match && !best.rival) {
            best.rival = &csv->fields.items[i];
        }
    }
    return best;
}

static size_t count_numbers(const Csv *csv) {
    size_t count = 0;
    mpz_t number;
    mpz_init(number);
    for (size_t i = 0; i < csv->fields.count; i++) {
        const char *text = csv->fields.items[i].text;
        count += is_digit(*text) && !number_from_digits(text, strlen(text), number);
    }
    mpz_clear(number);
    return count;
}

/* A title such as `From,2024-05-01,To,2024-05-31` fits less well than a row without figures. */
static int score_headings(const Csv *csv) {
    bool has_figure = false;
    for (size_t i = 0; i < csv->fields.count; i++) {
        has_figure |= is_digit(*csv->fields.items[i].text);
    }
    Match sender = choose_column(csv, SENDER).match;
    Match recipient = choose_column(csv, RECIPIENT).match;
    if (count_numbers(csv) >= ROLES && (sender != MATCH_EXACT || recipient != MATCH_EXACT)) {
        return CSV_DATA;
    }
    if (csv_row_width(csv) < ROLES || (!sender && !recipient)) {
        return 0;
    }
    const int for_both = 10;
    return (sender && recipient ? for_both : 0) + 2 * (int)(sender + recipient) + !has_figure;
}

static bool take_column(const Csv *csv, Role role, size_t *column, Diagnostic *error) {
    Choice choice = choose_column(csv, role);
    *column = choice.column;
    if (choice.match == MATCH_NONE) {
        return diagnose(error, csv->source, csv->fields.items[0].at,
                        "no heading names the %s: call that column '%s'", HEADINGS[role].name,
                        HEADINGS[role].words[0]);
    }
    return !choice.rival ||
           diagnose(error, csv->source, choice.rival->at,
                    "both '%.80s' and '%.80s' could be the %s: call one column '%s', and rename "
                    "the other",
                    csv->fields.items[choice.column].text, choice.rival->text, HEADINGS[role].name,
                    HEADINGS[role].words[0]);
}

/* The toolchain passes over one row, whatever it holds, and takes the first two columns. */
static bool take_first_columns(Csv *csv, HistoryColumns *out, Diagnostic *error) {
    if (!csv_next_row(csv)) {
        return diagnose(error, csv->source, 0, "the file is empty");
    }
    *out = (HistoryColumns){.sender = 0, .recipient = 1};
    out->doubt = count_numbers(csv) >= ROLES
                     ? "the file's first row is not replayed: it is taken for a header, and the "
                       "first two columns for the sender and the recipient; add the row 'from,to'"
                     : "the file has no headings 'from' and 'to', so its first two columns are "
                       "taken for the sender and the recipient, as in the toolchain";
    Position second = csv->next;
    bool has_title = csv_next_row(csv) && count_numbers(csv) == 0;
    csv->next = second;
    return !has_title || diagnose(error, csv->source, csv->fields.items[0].at,
                                  "this row is neither a transfer nor the headings: call the "
                                  "sender's column 'from' and the recipient's 'to'");
}

bool history_find_columns(Csv *csv, HistoryColumns *out, Diagnostic *error) {
    if (!csv_find_headings(csv, score_headings)) {
        return take_first_columns(csv, out, error);
    }
    *out = (HistoryColumns){.width = csv->fields.count};
    return csv_row_is_whole(csv, error) && take_column(csv, SENDER, &out->sender, error) &&
           take_column(csv, RECIPIENT, &out->recipient, error);
}

/* A separator too many in an earlier field, as in 1,500, would move the addresses along. */
bool history_row_fits(const Csv *csv, const HistoryColumns *columns, Diagnostic *error) {
    bool come_first = columns->sender < ROLES && columns->recipient < ROLES;
    if (!come_first && csv_row_width(csv) > columns->width) {
        return diagnose(error, csv->source, csv->fields.items[columns->width].at,
                        "this row has more fields than there are headings: put quotes around a "
                        "field that holds the separator");
    }
    return csv_row_is_whole(csv, error);
}
