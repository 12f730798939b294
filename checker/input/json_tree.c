#include "checker/input/json_tree.h"

#include <pthread.h>
#include <string.h>

typedef struct {
    cJSON *nodes;
    const Position *starts;
    size_t built;
    char *text; /* a copy, in which each string is decoded where it stands */
    char *next;
} Builder;

/* The text is valid, so only memory can fail. No escape is shorter than what it stands for. */
static void decode_escapes(char *quoted, size_t length) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; /* cJSON writes a global */
    pthread_mutex_lock(&lock);
    cJSON *string = cJSON_ParseWithLength(quoted, length);
    pthread_mutex_unlock(&lock);
    if (!string) {
        out_of_memory();
    }
    memcpy(quoted + 1, string->valuestring, strlen(string->valuestring) + 1);
    cJSON_Delete(string);
}

static char *take_string(Builder *builder) {
    char *open = builder->next;
    char *close = open + 1;
    bool escaped = false;
    for (; *close != '"'; close += *close == '\\' ? 2 : 1) {
        escaped |= *close == '\\';
    }
    if (escaped) {
        decode_escapes(open, (size_t)(close + 1 - open));
    }
    *close = '\0';
    builder->next = close + 1;
    return open + 1;
}

/* Between two values of a list or an object there are only spaces, a comma and a key. */
static bool has_child(Builder *builder, size_t values) {
    const char *start =
        builder->built < values ? builder->text + builder->starts[builder->built] : NULL;
    while (builder->next != start && !strchr("\"]}", *builder->next)) {
        builder->next++;
    }
    return builder->next == start || *builder->next == '"';
}

static int kind_starting(char first) {
    switch (first) {
    case '{':
        return cJSON_Object;
    case '[':
        return cJSON_Array;
    case '"':
        return cJSON_String;
    case 't':
        return cJSON_True;
    case 'f':
        return cJSON_False;
    case 'n':
        return cJSON_NULL;
    default:
        return cJSON_Number;
    }
}

/* In cJSON the first child's `prev` is the last child. */
static void adopt(cJSON *parent, cJSON *child) {
    if (parent->child) {
        child->prev = parent->child->prev;
        child->prev->next = child;
    } else {
        parent->child = child;
    }
    parent->child->prev = child;
}

static cJSON *build(Builder *builder, size_t values) {
    Position start = builder->starts[builder->built];
    cJSON *node = &builder->nodes[builder->built++];
    builder->next = builder->text + start;
    node->type = kind_starting(*builder->next);
    node->valueint = (int)start;
    if (node->type == cJSON_String) {
        node->valuestring = take_string(builder);
    } else if (node->type == cJSON_Number) {
        node->valuedouble = strtod(builder->next, NULL);
    } else if (node->type == cJSON_Object || node->type == cJSON_Array) {
        while (has_child(builder, values)) {
            char *key = node->type == cJSON_Object ? take_string(builder) : NULL;
            cJSON *child = build(builder, values);
            child->string = key;
            adopt(node, child);
        }
        builder->next++;
    }
    return node;
}

cJSON *json_tree(const Source *source, const JsonScan *scan) {
    size_t values = scan->starts.count;
    cJSON *nodes = allocate(values * sizeof *nodes + source->length + 1, 1);
    char *text = memcpy(nodes + values, source->text, source->length);
    return build(&(Builder){nodes, scan->starts.items, 0, text, text}, values);
}
