/* The list of the problems, and what is known of each. include/lvtest.h describes these functions. */
#include <math.h>

#include "handles.h"

int lvtest_count(void) { return CATALOGUE_LENGTH; }

const char *lvtest_id(int k)
{
    if (0 <= k && k < CATALOGUE_LENGTH) return lvtest_catalogue[k].id;
    lvtest_fail("lvtest_id: there are %d problems, counted from 0 in C and from 1 in Fortran", CATALOGUE_LENGTH);
    return "";
}

const char *lvtest_name(int p)
{
    opened o;
    return lvtest_look_up(__func__, p, &o) ? lvtest_entry_of(&o.p)->name : "";
}

double lvtest_f_opt(int p)
{
    opened o;
    return lvtest_look_up(__func__, p, &o) ? lvtest_minimum(&o.p) : NAN;
}

double lvtest_f_published(int p)
{
    opened o;
    return lvtest_look_up(__func__, p, &o) ? lvtest_published_value(&o.p) : NAN;
}

int lvtest_convex(int p)
{
    opened o;
    return lvtest_look_up(__func__, p, &o) && lvtest_entry_of(&o.p)->is_convex;
}
