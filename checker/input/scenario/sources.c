/* Reads a scenario's contract and properties, from a file or from the scenario's own text. */
#include <stdio.h>
#include <string.h>

#include "checker/input/files.h"
#include "checker/input/scenario/reader.h"
#include "lang/compile.h"

static const Source *inline_source(Reader *reader, const cJSON *value, const char *label) {
    return source_inside(reader->arena, reader->json.source, json_at(value), label,
                         value->valuestring);
}

/* The bytes that the next character takes inside a JSON string. */
static size_t written_length(const char *text) {
    if (text[0] != '\\') {
        size_t length = 1;
        while ((text[length] & 0xc0) == 0x80) {
            length++;
        }
        return length;
    }
    if (text[1] != 'u') {
        return strncmp(text, "\\r\\n", 4) == 0 ? 4 : 2;
    }
    bool is_pair = (text[2] | 0x20) == 'd' && strchr("89abAB", text[3]);
    return is_pair ? 12 : 6;
}

/* Moves an error in an inline contract to the same character of the scenario. Its excerpt stays
 * the contract's line. */
static void point_into_string(const JsonDocument *json, const cJSON *string, Diagnostic *error) {
    const char *text = json->source->text;
    Position at = json_at(string) + 1;
    LineColumn inner = {1, 1};
    while (text[at] != '"' && (inner.line < error->line || inner.column < error->column)) {
        bool ends_line = text[at] == '\\' && (text[at + 1] == 'n' || text[at + 1] == 'r');
        if (ends_line && inner.line == error->line) {
            break;
        }
        inner = ends_line ? (LineColumn){inner.line + 1, 1}
                          : (LineColumn){inner.line, inner.column + 1};
        at += (Position)written_length(text + at);
    }
    Diagnostic original = *error;
    diagnose(error, json->source, at, "%s (line %u, column %u of 'source')", original.message,
             original.line, original.column);
    memcpy(error->excerpt, original.excerpt, sizeof error->excerpt);
    error->caret = original.caret;
    error->next = original.next;
}

static const Source *contract_source(Reader *reader, const cJSON *path, const cJSON *text) {
    const JsonDocument *json = &reader->json;
    if (path && text) {
        json_fail_key(json, text, "give 'contract' or 'source', not both");
    } else if (!path && !text) {
        json_fail(json, json->root,
                  "the key 'contract' is missing: it names the contract's file, or else 'source' "
                  "holds its text");
    } else if (path && json_expect(json, path, JSON_STRING, "'contract'")) {
        return source_read_beside(reader->arena, json->source, json_at(path), path->valuestring,
                                  json->error);
    } else if (text && json_expect(json, text, JSON_STRING, "'source'")) {
        return inline_source(reader, text, "source");
    }
    return NULL;
}

static bool read_source_file(Reader *reader, bool has_source) {
    const JsonDocument *json = &reader->json;
    const cJSON *file = json_member(json->root, "source_file");
    if (!file) {
        return true;
    }
    if (!json_expect(json, file, JSON_STRING, "'source_file'")) {
        return false;
    }
    reader->loaded->source_file =
        has_source ? arena_format(reader->arena, "%s", file->valuestring) : NULL;
    return true;
}

bool read_contract(Reader *reader, const char *instead) {
    const JsonDocument *json = &reader->json;
    const cJSON *text = instead ? NULL : json_member(json->root, "source");
    const Source *source = instead
                               ? source_read_named(reader->arena, instead, json->error)
                               : contract_source(reader, json_member(json->root, "contract"), text);
    if (!source || !read_source_file(reader, text != NULL)) {
        return false;
    }
    Case *loaded = reader->loaded;
    loaded->contract = compile(reader->arena, source, json->error);
    if (loaded->contract &&
        contract_admits(loaded->contract, loaded->reading, loaded->engines, json->error)) {
        return true;
    }
    for (Diagnostic *error = json->error; text && error; error = error->next) {
        point_into_string(json, text, error);
    }
    return false;
}

bool read_properties(Reader *reader) {
    const JsonDocument *json = &reader->json;
    const cJSON *list = json_member(json->root, "properties");
    if (list && !json_expect(json, list, JSON_ARRAY, "'properties'")) {
        return false;
    }
    const Source **sources = arena_allocate(reader->arena, child_count(list), sizeof *sources);
    size_t count = 0;
    const cJSON *text = NULL;
    cJSON_ArrayForEach (text, list) {
        if (!json_expect(json, text, JSON_STRING, "each of 'properties'")) {
            return false;
        }
        char label[40];
        snprintf(label, sizeof label, "properties[%zu]", count);
        sources[count++] = inline_source(reader, text, label);
    }
    reader->loaded->properties.items = sources;
    reader->loaded->properties.count = count;
    return true;
}
