#include "../../lvtest/bindings/matlab/for_bindings.h"

#include <math.h>
#include <string.h>

#include "handles.h"

enum { STAMP_BITS = 31 }; /* in each of its two integers, since R takes the least negative one for NA */

static const char *const call_names[] = {
    "value", "subgradient", "value_and_subgradient", "hessian", "partials", "jacobian", "hessians",
    "components", "component_subgradients", "start", "bounds", "linear", "close"};

void lvtest_binding_open(const char *const *id, const int *n, const char *const *edition, int key[KEY_LENGTH],
                         double facts[FACT_COUNT])
{
    opened o;
    const uint64_t stamp = lvtest_new_stamp();
    const int code = lvtest_edition_named(*edition);
    const int p = code ? lvtest_open_stamped(*id, *n, code, stamp) : 0;
    key[KEY_HANDLE] = 0;
    if (!p || !lvtest_look_up("lvtest_get", p, &o)) return;
    key[KEY_HANDLE] = p;
    key[KEY_STAMP_LOW] = stamp % (1u << STAMP_BITS);
    key[KEY_STAMP_HIGH] = stamp >> STAMP_BITS;
    key[KEY_INDEX] = lvtest_entry_of(&o.p) - lvtest_catalogue;
    key[KEY_N] = o.p.n;
    key[KEY_EDITION] = o.p.edition;
    facts[FACT_M] = lvtest_m(p);
    facts[FACT_ABSOLUTE] = lvtest_absolute(p);
    facts[FACT_ROWS] = lvtest_m_linear(p);
    facts[FACT_CONVEX] = lvtest_convex(p);
    facts[FACT_F_OPT] = lvtest_f_opt(p);
    facts[FACT_F_PUBLISHED] = lvtest_f_published(p);
}

void lvtest_binding_list(const char *const *collection, int *first, int *count)
{
    const int wanted = lvtest_collection_named(*collection, strlen(*collection));
    *first = *count = 0;
    for (int k = 0; k < CATALOGUE_LENGTH; k++)
        if ((!**collection || lvtest_catalogue[k].collection == wanted) && ++*count == 1) *first = k;
    if (!*count)
        lvtest_fail("unknown collection '%.40s'; the collections are test06, test19, test22, dc, hmm and test29",
                    *collection);
}

static int is_index(int index) { return 0 <= index && index < CATALOGUE_LENGTH; }

void lvtest_binding_text(const int *what, const int *index, char text[TEXT_BYTES])
{
    if (*what == TEXT_ERROR) strcpy(text, lvtest_error());
    else if (!is_index(*index)) strcpy(text, "");
    else strcpy(text, *what == TEXT_ID ? lvtest_catalogue[*index].id : lvtest_catalogue[*index].name);
}

static uint64_t stamp_of(const int *key) { return (uint64_t)key[KEY_STAMP_HIGH] << STAMP_BITS | key[KEY_STAMP_LOW]; }

/* Opens a problem that was saved, or sent from another process, unless another thread has just done so. */
static int open_copy(const int *key)
{
    static _Atomic int64_t opening;
    const int edition = key[KEY_EDITION];
    if (!is_index(key[KEY_INDEX]) || key[KEY_N] < 1 || edition < ORIGINAL || edition > CORRECTED || !stamp_of(key))
        return lvtest_fail("this is not a problem of lvtest_get");
    lock(&opening);
    int p = lvtest_handle_of_stamp(stamp_of(key));
    if (!p) {
        p = lvtest_open_stamped(lvtest_id(key[KEY_INDEX]), key[KEY_N], edition, stamp_of(key));
        if (p && !lvtest_link_stamp(stamp_of(key), p)) p = 0;
    }
    unlock(&opening);
    return p;
}

/* The handle of a key in this process, or 0 after lvtest_fail. */
static inline int handle_of(const char *who, const int *key, opened *o)
{
    if (lvtest_find_handle(key[KEY_HANDLE], o) && o->stamp == stamp_of(key) && o->stamp) return key[KEY_HANDLE];
    int p = lvtest_handle_of_stamp(stamp_of(key));
    if (!p && !(p = open_copy(key))) return 0;
    return lvtest_find_handle(p, o) ? p : lvtest_fail("%s: the problem is closed; call lvtest_get again", who);
}

/* How many numbers a function writes. */
static int64_t output_length(int function, int p, int64_t n)
{
    switch (function) {
    case CALL_VALUE: return 1;
    case CALL_VALUE_AND_SUBGRADIENT: return n + 1;
    case CALL_HESSIAN: return n * n;
    case CALL_PARTIALS: return lvtest_m(p);
    case CALL_JACOBIAN: return lvtest_m(p) * n;
    case CALL_HESSIANS: return lvtest_m(p) * n * n;
    case CALL_COMPONENTS: return 2;
    case CALL_COMPONENT_SUBGRADIENTS:
    case CALL_BOUNDS: return 2 * n;
    case CALL_LINEAR: return lvtest_m_linear(p) * (2 + n);
    case CALL_CLOSE: return 0;
    default: return n;
    }
}

/* Returns 0 after lvtest_fail. */
static int call_function(const int *request, const double *x, double *output)
{
    opened o;
    const int function = request[REQUEST_CALL];
    if (function < 0 || function > CALL_CLOSE) return lvtest_fail("there is no function %d", function);
    const char *name = call_names[function];
    const int p = handle_of(name, request, &o);
    if (!p) return 0;
    const int n = o.p.n;
    if (function < CALL_START && request[REQUEST_X_LENGTH] != n)
        return lvtest_fail("%s: x has %d entries, but n is %d", name, request[REQUEST_X_LENGTH], n);
    if (request[REQUEST_OUTPUT_LENGTH] < output_length(function, p, n))
        return lvtest_fail("%s: the result has %.0f entries, for which there is no room", name,
                           (double)output_length(function, p, n));

    switch (function) {
    case CALL_VALUE: output[0] = lvtest_value(p, x); return 1;
    case CALL_SUBGRADIENT: return lvtest_subgradient(p, x, output);
    case CALL_VALUE_AND_SUBGRADIENT: output[n] = lvtest_value_and_subgradient(p, x, output); return 1;
    case CALL_HESSIAN: return lvtest_hessian(p, x, output);
    case CALL_PARTIALS: return lvtest_partials(p, x, output);
    case CALL_JACOBIAN: return lvtest_jacobian(p, x, output);
    case CALL_HESSIANS: return lvtest_hessians(p, x, output);
    case CALL_COMPONENTS: return lvtest_components(p, x, output);
    case CALL_COMPONENT_SUBGRADIENTS: return lvtest_component_subgradients(p, x, output);
    case CALL_START: return lvtest_start(p, output);
    case CALL_BOUNDS: return lvtest_bounds(p, output, output + n);
    case CALL_LINEAR: {
        const int rows = lvtest_m_linear(p);
        return rows == 0 || lvtest_linear(p, output + 2 * rows, output, output + rows);
    }
    default: /* the link stays, so that a closed problem does not open itself again */
        return lvtest_link_stamp(o.stamp, p) && lvtest_close(p);
    }
}

void lvtest_binding_call(int request[REQUEST_LENGTH], const double *x, double *output)
{
    if (call_function(request, x, output)) return;
    request[REQUEST_FAILED] = 1;
    if (request[REQUEST_OUTPUT_LENGTH] > 0) output[0] = NAN;
}

void lvtest_binding_begin_run(int request[REQUEST_LENGTH], const char *const *label)
{
    opened o;
    const int p = handle_of("begin_run", request, &o);
    if (!p || !lvtest_begin_run(p, *label)) request[REQUEST_FAILED] = 1;
}
