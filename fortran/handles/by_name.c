/* What the bindings for MATLAB, Julia and R call. Every argument is a pointer, since R's .C can pass nothing else. */
#include "../../src/lvtest/bindings/matlab/by_name.h"

#include <string.h>

#include "handles.h"

static void fill_key(int p, const problem *described, int key[KEY_LENGTH])
{
    key[KEY_HANDLE] = p;
    key[KEY_LABEL] = LABEL(described->collection, described->number);
    key[KEY_N] = described->n;
    key[KEY_M] = lvtest_m(p);
    key[KEY_ABSOLUTE] = lvtest_absolute(p);
    key[KEY_ROWS] = lvtest_m_linear(p);
}

void lvtest_binding_open(const char *const *id, const int *n, int key[KEY_LENGTH])
{
    opened o;
    const int p = lvtest_open(*id, *n);
    key[KEY_HANDLE] = 0;
    if (p && lvtest_look_up(__func__, p, &o)) fill_key(p, &o.p, key);
}

/* It is taken from the handle itself, so no key can make it too small. */
static int size_of(const char *name, int p)
{
    const int n = lvtest_n(p);
    if (!strcmp(name, "value")) return 1;
    if (!strcmp(name, "value_and_subgradient")) return 1 + n;
    if (!strcmp(name, "subgradient") || !strcmp(name, "start")) return n;
    if (!strcmp(name, "partials")) return lvtest_m(p);
    if (!strcmp(name, "jacobian")) return lvtest_m(p) * n;
    if (!strcmp(name, "components")) return 2;
    if (!strcmp(name, "component_subgradients") || !strcmp(name, "bounds")) return 2 * n;
    return strcmp(name, "linear") ? 0 : lvtest_m_linear(p) * (2 + n);
}

void lvtest_binding_size(const char *const *name, const int key[KEY_LENGTH], int *size)
{
    *size = size_of(*name, key[KEY_HANDLE]);
}

static int call_by_name(const char *name, const int key[KEY_LENGTH], const double *x, int length, double *output)
{
    opened o;
    const int p = key[KEY_HANDLE];
    const int n = key[KEY_N];
    /* A problem that was saved, or sent to a worker, has a handle that may there be another problem's. */
    if (!lvtest_look_up(name, p, &o) || LABEL(o.p.collection, o.p.number) != key[KEY_LABEL] || o.p.n != n)
        return lvtest_fail("%s: the problem is closed, or was got in another process; call lvtest_get again", name);

    if (!strcmp(name, "close")) return lvtest_close(p);
    if (!strcmp(name, "start")) return lvtest_start(p, output);
    if (!strcmp(name, "bounds")) return lvtest_bounds(p, output, output + n);
    if (!strcmp(name, "linear")) {
        const int rows = lvtest_m_linear(p);
        return lvtest_linear(p, output + 2 * rows, output, output + rows);
    }

    if (length != n) return lvtest_fail("%s: x has %d entries, but n is %d", name, length, n);
    if (!strcmp(name, "value")) {
        *output = lvtest_value(p, x);
        return 1;
    }
    if (!strcmp(name, "value_and_subgradient")) {
        *output = lvtest_value_and_subgradient(p, x, output + 1);
        return 1;
    }
    if (!strcmp(name, "subgradient")) return lvtest_subgradient(p, x, output);
    if (!strcmp(name, "partials")) return lvtest_partials(p, x, output);
    if (!strcmp(name, "jacobian")) return lvtest_jacobian(p, x, output);
    if (!strcmp(name, "components")) return lvtest_components(p, x, output);
    if (!strcmp(name, "component_subgradients")) return lvtest_component_subgradients(p, x, output);
    return lvtest_fail("there is no function %.40s", name);
}

void lvtest_binding_call(const char *const *name, const int key[KEY_LENGTH], const double *x, const int *length,
                         double *output, int *succeeded)
{
    *succeeded = call_by_name(*name, key, x, *length, output);
}

void lvtest_binding_error(char *message) { strcpy(message, lvtest_error()); }
