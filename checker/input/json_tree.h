/* Builds the tree of a scanned JSON text. cJSON's own parser would allocate each node, key and
 * string apart, which takes twice the memory: too much for the largest files under a 1 GiB cap. */
#ifndef CHECKER_INPUT_JSON_TREE_H
#define CHECKER_INPUT_JSON_TREE_H

#include <cJSON.h>

#include "checker/input/json_scan.h"

/* One block, for free(). A node's `valueint` is its position. */
cJSON *json_tree(const Source *source, const JsonScan *scan);

#endif
