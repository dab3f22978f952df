/* The functions of a handle. include/lvtest.h describes them. */
#include <math.h>
#include <string.h>

#include "handles.h"

void lvtest_require_startup(void);

static const int zero = 0, one = 1;

int lvtest_open_stamped(const char *id, int n, int edition, uint64_t stamp)
{
    opened o;
    allowed_sizes sizes;
    lvtest_require_startup();
    if (!lvtest_problem_of(id, n, edition, &o.p)) return 0;
    lvtest_allowed_sizes(&o.p.collection, &o.p.number, &sizes);
    o.is_specialised = o.p.collection == TEST19 && o.p.n == sizes.usual;
    o.stamp = stamp;
    o.run = lvtest_begin_handle_run();
    o.run.copy_of = stamp;
    return lvtest_add_handle(&o);
}

int lvtest_open(const char *id, int n) { return lvtest_open_stamped(id, n, CORRECTED, 0); }

int lvtest_edition_named(const char *name)
{
    if (!name) return lvtest_fail("the edition is a null pointer");
    for (int code = ORIGINAL; code <= CORRECTED; code++)
        if (!strcmp(name, edition_name(code))) return code;
    return lvtest_fail("unknown edition '%.40s'; the editions are original, toms811 and corrected", name);
}

int lvtest_open_edition(const char *id, int n, const char *edition)
{
    const int code = lvtest_edition_named(edition);
    return code ? lvtest_open_stamped(id, n, code, 0) : 0;
}

int lvtest_begin_run(int p, const char *label)
{
    opened o;
    if (!lvtest_look_up(__func__, p, &o)) return 0;
    if (!lvtest_recording) return 1;
    run_name run = lvtest_begin_handle_run();
    run.label = label && *label ? lvtest_number_of_label(label) : o.run.label;
    if (!lvtest_replace_run(p, &run, &o)) return 0;
    lvtest_end_handle_run(&o.run);
    return 1;
}

int lvtest_close(int p)
{
    opened o;
    if (!lvtest_remove_handle(p, &o)) return 0;
    lvtest_end_handle_run(&o.run);
    return 1;
}

int lvtest_n(int p)
{
    opened o;
    return lvtest_look_up(__func__, p, &o) ? o.p.n : 0;
}

/* Some general problems are computed as a maximum too. As in Python, their pieces are not shown. */
static int is_minimax(const opened *o) { return o->p.collection == TEST06 || o->p.collection == TEST22; }

int lvtest_m(int p)
{
    opened o;
    if (!lvtest_look_up(__func__, p, &o)) return 0;
    return is_minimax(&o) ? o.p.m : 1;
}

int lvtest_absolute(int p)
{
    opened o;
    return lvtest_look_up(__func__, p, &o) && is_minimax(&o) && o.p.absolute;
}

int lvtest_m_linear(int p)
{
    opened o;
    return lvtest_look_up(__func__, p, &o) ? lvtest_rows_of(&o.p) : 0;
}

static inline int accepts(const char *who, int p, int has_arrays, opened *o)
{
    if (!lvtest_look_up(who, p, o)) return 0;
    return has_arrays || lvtest_fail("%s: an array is a null pointer", who);
}

int lvtest_start(int p, double *x)
{
    opened o;
    if (!accepts(__func__, p, x != NULL, &o)) return 0;
    lvtest_start_of(&o.p, x);
    return 1;
}

int lvtest_bounds(int p, double *lb, double *ub)
{
    opened o;
    if (!accepts(__func__, p, lb && ub, &o)) return 0;
    lvtest_bounds_of(&o.p, lb, ub);
    return 1;
}

int lvtest_linear(int p, double *a, double *lb, double *ub)
{
    opened o;
    const int rows = lvtest_m_linear(p);
    if (!accepts(__func__, p, rows == 0 || (a && lb && ub), &o)) return 0;
    if (rows) lvtest_linear_of(&o.p, rows, a, lb, ub);
    return 1;
}

static inline int is_counting(void)
{
    return __builtin_expect(atomic_load_explicit(&lvtest_is_counting, memory_order_relaxed), 0);
}

/* A copy, so that the usual path need not keep the entry in memory. */
__attribute__((noinline, cold)) static void count(opened o, int what, const double *x, const double *f)
{
    lvtest_handle_evaluated(&o.p, &o.run, what, x, f);
}

/* Evaluates by lvtest_test19_output and returns n, if that is all there is to do; otherwise returns 0. The smallest
 * problems cost less than a copy of their entry. Once this is inlined, only the few fields that it reads are copied. */
__attribute__((always_inline)) static inline int evaluates_directly(int p, int what, const double *x, double *output)
{
    opened o;
    if (!x || !output || is_counting() || !lvtest_find_handle(p, &o) || !o.is_specialised) return 0;
    lvtest_test19_output(&o.p, what, x, output);
    return o.p.n;
}

__attribute__((noinline)) static double any_value(int p, const double *x)
{
    opened o;
    double f;
    if (!accepts("lvtest_value", p, x != NULL, &o)) return NAN;
    if (o.is_specialised) lvtest_test19_output(&o.p, VALUE, x, &f);
    else lvtest_any_values(&o.p, &one, x, &f);
    if (is_counting()) count(o, VALUE, x, &f);
    return f;
}

__attribute__((flatten)) double lvtest_value(int p, const double *x)
{
    double f;
    return evaluates_directly(p, VALUE, x, &f) ? f : any_value(p, x);
}

__attribute__((noinline)) static int any_subgradient(int p, const double *x, double *g)
{
    opened o;
    double f;
    if (!accepts("lvtest_subgradient", p, x && g, &o)) return 0;
    if (o.is_specialised) lvtest_test19_output(&o.p, GRADIENT, x, g);
    else lvtest_any_subgradients(&o.p, &one, x, &f, g);
    if (is_counting()) count(o, GRADIENT, x, o.is_specialised ? NULL : &f);
    return 1;
}

__attribute__((flatten)) int lvtest_subgradient(int p, const double *x, double *g)
{
    return evaluates_directly(p, GRADIENT, x, g) || any_subgradient(p, x, g);
}

/* Copies g from the output of VALUE_AND_GRADIENT, and returns the F behind it. The loads are volatile so that they stay
 * single: a wider one would have to wait until the kernel's stores, of one number each, had reached the cache. */
static inline double split_output(int n, const volatile double *both, double *g)
{
    for (int i = 0; i < n; i++) g[i] = both[i];
    return both[n];
}

__attribute__((noinline)) static double any_value_and_subgradient(int p, const double *x, double *g)
{
    opened o;
    double f;
    if (!accepts("lvtest_value_and_subgradient", p, x && g, &o)) return NAN;
    if (o.is_specialised) {
        double both[LVTEST_MAX_N + 1];
        lvtest_test19_output(&o.p, VALUE_AND_GRADIENT, x, both);
        f = split_output(o.p.n, both, g);
    } else {
        lvtest_any_subgradients(&o.p, &one, x, &f, g);
    }
    if (is_counting()) count(o, VALUE_AND_GRADIENT, x, &f);
    return f;
}

__attribute__((flatten)) double lvtest_value_and_subgradient(int p, const double *x, double *g)
{
    double both[LVTEST_MAX_N + 1];
    const int n = g ? evaluates_directly(p, VALUE_AND_GRADIENT, x, both) : 0;
    return n ? split_output(n, both, g) : any_value_and_subgradient(p, x, g);
}

int lvtest_hessian(int p, const double *x, double *h)
{
    opened o;
    if (!accepts(__func__, p, x && h, &o)) return 0;
    lvtest_active_hessians(&o.p, &one, x, h);
    if (is_counting()) count(o, HESSIAN, x, NULL);
    return 1;
}

/* The values or derivatives of all pieces of `whole`, which is the handle's problem or its DC components. */
static void evaluate_pieces(const opened *o, const problem *whole, int order, const double *x, double *output)
{
    lvtest_any_partials(&order, &zero, &whole->m, &zero, whole, &one, x, output);
    if (is_counting()) count(*o, order, x, NULL);
}

int lvtest_partials(int p, const double *x, double *f)
{
    opened o;
    if (!accepts(__func__, p, x && f, &o)) return 0;
    if (is_minimax(&o)) evaluate_pieces(&o, &o.p, VALUE, x, f);
    else *f = lvtest_value(p, x);
    return 1;
}

int lvtest_jacobian(int p, const double *x, double *g)
{
    opened o;
    if (!accepts(__func__, p, x && g, &o)) return 0;
    if (!is_minimax(&o)) return lvtest_subgradient(p, x, g);
    evaluate_pieces(&o, &o.p, GRADIENT, x, g);
    return 1;
}

int lvtest_hessians(int p, const double *x, double *h)
{
    opened o;
    if (!accepts(__func__, p, x && h, &o)) return 0;
    if (!is_minimax(&o)) return lvtest_hessian(p, x, h);
    evaluate_pieces(&o, &o.p, HESSIAN, x, h);
    return 1;
}

static int evaluate_components(const char *who, int p, int order, const double *x, double *output)
{
    opened o;
    if (!accepts(who, p, x && output, &o)) return 0;
    if (o.p.collection != DC) return lvtest_fail("%s: only the problems of dc have components", who);
    problem components = o.p;
    components.collection = DC_COMPONENTS;
    components.m = 2;
    evaluate_pieces(&o, &components, order, x, output);
    return 1;
}

int lvtest_components(int p, const double *x, double *f) { return evaluate_components(__func__, p, VALUE, x, f); }

int lvtest_component_subgradients(int p, const double *x, double *g)
{
    return evaluate_components(__func__, p, GRADIENT, x, g);
}
