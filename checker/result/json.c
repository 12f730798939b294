#include "checker/result/json.h"

#include <stdio.h>
#include <string.h>

#include "checker/system/paths.h"
#include "lang/base/utf8.h"

cJSON *json_count(uint64_t count) {
    /* Below this cJSON prints every digit, and the item can be read back as a number. */
    const uint64_t printed_exactly = 1000000000000000;
    if (count < printed_exactly) {
        return cJSON_CreateNumber((double)count);
    }
    char digits[24];
    snprintf(digits, sizeof digits, "%llu", (unsigned long long)count);
    return cJSON_CreateRaw(digits);
}

void json_add_count(cJSON *object, const char *name, uint64_t count) {
    cJSON_AddItemToObject(object, name, json_count(count));
}

void json_add_text(cJSON *object, const char *name, const char *text) {
    Text valid = {0};
    const char *stretch = text;
    for (size_t left = strlen(text); left > 0;) {
        uint32_t character = 0;
        size_t size = utf8_decode(text, left, &character);
        if (size == 0) {
            text_append(&valid, stretch, (size_t)(text - stretch));
            text_add(&valid, "\xef\xbf\xbd");
            size = 1;
            stretch = text + 1;
        }
        text += size;
        left -= size;
    }
    text_add(&valid, stretch);
    cJSON_AddStringToObject(object, name, text_string(&valid));
    text_free(&valid);
}

void json_add_path(cJSON *object, const char *name, const char *path) {
    Text relative = {0};
    path_relative(path, &relative);
    json_add_text(object, name, text_string(&relative));
    text_free(&relative);
}

static void write_on_one_line(const cJSON *item, Text *out) {
    char *line = cJSON_PrintUnformatted(item);
    if (!line) {
        out_of_memory();
    }
    text_add(out, line);
    cJSON_free(line);
}

/* A table may have been written out already. */
static bool has_members(const cJSON *item) {
    return item->child || (cJSON_IsRaw(item) && strncmp(item->valuestring, "[[", 2) == 0);
}

/* Few members, and none with members of its own; or a table of numbers. */
static bool is_small(const cJSON *item) {
    const size_t most_members = 6;
    size_t count = 0;
    const cJSON *child = NULL;
    cJSON_ArrayForEach (child, item) {
        bool row = cJSON_IsArray(item) && cJSON_IsArray(child) && cJSON_IsNumber(child->child);
        if (!row && (has_members(child) || ++count > most_members)) {
            return false;
        }
    }
    return true;
}

static void write_members(const cJSON *item, int indent, Text *out) {
    bool object = cJSON_IsObject(item);
    text_add(out, object ? "{" : "[");
    const cJSON *child = NULL;
    cJSON_ArrayForEach (child, item) {
        text_format(out, "\n%*s", indent + 2, "");
        if (object) {
            write_on_one_line(&(cJSON){.type = cJSON_String, .valuestring = child->string}, out);
            text_add(out, ": ");
        }
        json_write_nested(child, indent + 2, out);
        text_add(out, child->next ? "," : "");
    }
}

void json_write_nested(const cJSON *item, int indent, Text *out) {
    if (is_small(item)) {
        write_on_one_line(item, out);
        return;
    }
    write_members(item, indent, out);
    text_format(out, "\n%*s%s", indent, "", cJSON_IsObject(item) ? "}" : "]");
}

void json_write_unclosed(const cJSON *object, Text *out) {
    write_members(object, 0, out);
}

void json_write(const cJSON *document, Text *out) {
    json_write_nested(document, 0, out);
    text_add(out, "\n");
}
