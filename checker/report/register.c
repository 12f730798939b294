#include "checker/report/register.h"

#include "checker/report/escape.h"

Record *register_find(const Register *records, const char *name) {
    Record *record = NULL;
    HASH_FIND(hh, records->first, name, strlen(name), record);
    return record;
}

Record *register_enter(Register *records, const char *name) {
    Record *record = register_find(records, name);
    if (!record) {
        size_t length = strlen(name);
        record = arena_new(&records->arena, Record);
        record->name = arena_text(&records->arena, name, length);
        HASH_ADD_KEYPTR(hh, records->first, record->name, length, record);
    }
    return record;
}

const char *register_unique(Register *records, const char *name) {
    Text printable = {0};
    escape_line(&printable, name);
    Record *wanted = register_enter(records, text_string(&printable));
    Record *given = wanted;
    while (given->count > 0) {
        text_clear(&printable);
        text_format(&printable, "%s #%llu", wanted->name, (unsigned long long)++wanted->count);
        given = register_enter(records, printable.items);
    }
    given->count = 1;
    text_free(&printable);
    return given->name;
}

void register_free(Register *records) {
    HASH_CLEAR(hh, records->first);
    arena_free(&records->arena);
}
