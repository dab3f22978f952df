/* The catalogue, for src/lvtest/_core/native/catalogue.py. */
#include "point.h"

#include "../catalogue/catalogue.h"

#define AS_FORMAT(name, number) "si"
#define AS_ITEM(name, number) , #name, number

/* (): the numbers of the collections and editions, as a dict. */
LVTEST_FASTCALL(shared_numbers)
{
    (void)args, (void)count;
    return Py_BuildValue("{" SHARED_NUMBERS(AS_FORMAT) "}" SHARED_NUMBERS(AS_ITEM));
}

/* (k): the entry as (collection, number, id, name, is_convex, printed), or None behind the last. */
LVTEST_FASTCALL(catalogue_entry)
{
    (void)count;
    const long k = PyLong_AsLong(args[0]);
    if (k < 0 || k >= CATALOGUE_LENGTH) Py_RETURN_NONE;
    const catalogue_entry *e = lvtest_catalogue + k;
    return Py_BuildValue("iissNz", e->collection, e->number, e->id, e->name, PyBool_FromLong(e->is_convex), e->printed);
}

/* f_opt and f_published. */
void lvtest_optimal_values(const problem *p, double f[2])
{
    f[0] = lvtest_minimum(p);
    f[1] = lvtest_published_value(p);
}
