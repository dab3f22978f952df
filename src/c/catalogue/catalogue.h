/* What is known of the 96 problems that have an id in every language. Python reads it here too. */
#ifndef LVTEST_CATALOGUE_H
#define LVTEST_CATALOGUE_H

#include "../dispatch/problems.h"
#include "../counting/system.h"

enum { CATALOGUE_LENGTH = 96 };

typedef struct {
    int collection, number;
    const char *id, *name;
    int is_convex;       /* whether F, as computed, is convex on all of R^n; constraints play no part */
    double published;    /* NaN if no optimal value is published, or if that depends on n */
    const char *printed; /* the same with exactly its printed digits, or NULL */
} catalogue_entry;

/* In the order of lvtest.problems, so that each collection is in one piece. */
LVTEST_INTERNAL extern const catalogue_entry lvtest_catalogue[CATALOGUE_LENGTH];

/* NULL if there is none. */
LVTEST_INTERNAL const catalogue_entry *lvtest_entry_of(const problem *p);

/* For a problem that has an entry. */
LVTEST_INTERNAL double lvtest_published_value(const problem *p);
LVTEST_INTERNAL double lvtest_minimum(const problem *p);

#endif
