/* Lays out JSON. */
#include "checker/input/json_layout.h"

#include <stdbool.h>

enum { LINE_WIDTH = 80 };

static void write_scalar(const cJSON *value, Text *out) {
    char *text = cJSON_PrintUnformatted(value);
    if (!text) {
        out_of_memory();
    }
    text_add(out, text);
    cJSON_free(text);
}

static void write_children(const cJSON *value, unsigned indent, unsigned levels, Text *out) {
    bool is_object = cJSON_IsObject(value);
    text_add(out, is_object ? "{" : "[");
    for (const cJSON *child = value->child; child; child = child->next) {
        if (levels) {
            text_format(out, "\n%*s", (int)indent + 2, "");
        }
        if (is_object) {
            write_scalar(&(cJSON){.type = cJSON_String, .valuestring = child->string}, out);
            text_add(out, ": ");
        }
        json_lay_out(child, indent + 2, levels ? levels - 1 : 0, out);
        if (child->next) {
            text_add(out, levels ? "," : ", ");
        }
    }
    if (levels) {
        text_format(out, "\n%*s", (int)indent, "");
    }
    text_add(out, is_object ? "}" : "]");
}

void json_lay_out(const cJSON *value, unsigned indent, unsigned levels, Text *out) {
    if (!cJSON_IsObject(value) && !cJSON_IsArray(value)) {
        write_scalar(value, out);
        return;
    }
    size_t start = out->count;
    write_children(value, indent, 0, out);
    if (levels && out->count - start > LINE_WIDTH) {
        out->count = start;
        write_children(value, indent, levels, out);
    }
}
