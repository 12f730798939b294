/* What to write instead of the names and members of Solidity that are not supported. */
#ifndef LANG_CHECK_FOREIGN_H
#define LANG_CHECK_FOREIGN_H

typedef struct {
    const char *name;
    const char *feature; /* the part of Solidity that it belongs to */
    const char *advice;
} Foreign;

/* `name` is a predeclared name, or one with its member, such as "msg.data". For a member of an
 * address it is such as "address.balance". NULL if Solidity has no such thing. */
const Foreign *foreign_named(const char *name);

#endif
