/* The ledger of a benchmark trial: its counts, and each improvement on the best feasible value.
 *
 * It lies in memory that all the threads and processes of a solver share, and any of them may be killed at any moment.
 * So the counts are atomic, an improvement is published only when it is whole, and a lock whose holder has died is
 * taken over. src/lvtest/_native/ledger.py makes the memory and reads it.
 */
#define NO_IMPORT_ARRAY
#include "point.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>

#ifdef _WIN32
#include <windows.h>
#define sched_yield SwitchToThread
#else
#include <sched.h>
#endif

#include "fortranobject.h"
#include "plain.h"

enum { PATIENCE = 3 }; /* seconds for which a lock may be held */

typedef struct {
    _Atomic int64_t nfev, ngev, refusals, closed, lock, improvements;
    int64_t budget, room;
    double feasibility;
    double rest[]; /* two places for the best x, used in turn, and then `room` entries */
} ledger;

typedef struct {
    int64_t nfev, ngev;
    double f;
} entry;

/* The first argument of each function: the tuple (memory, spec, constraints' spec or None, nb, nc, limits). */
static void *part(PyObject *state, int at) { return PyArray_DATA((PyArrayObject *)PyTuple_GET_ITEM(state, at)); }
static ledger *ledger_of(PyObject *state) { return part(state, 0); }
static const problem *problem_of(PyObject *state) { return part(state, 1); }

static int feasible(PyObject *state, const double *x)
{
    const int one = 1, nb = PyLong_AsLong(PyTuple_GET_ITEM(state, 3)), nc = PyLong_AsLong(PyTuple_GET_ITEM(state, 4));
    const double allowed = ledger_of(state)->feasibility;
    double violation;
    lvtest_violations(&problem_of(state)->n, &nb, &nc, part(state, 5), &one, x, &violation);
    if (violation <= allowed && PyTuple_GET_ITEM(state, 2) != Py_None) lvtest_values(part(state, 2), &one, x, &violation);
    return violation <= allowed;
}

/* The entry of the count-th improvement. When the room is used up, the last entry is overwritten. */
static entry *entry_of(ledger *book, int n, int64_t count)
{
    return (entry *)(book->rest + 2 * (size_t)n) + (count < book->room ? count : book->room) - 1;
}

static int improves(ledger *book, int n, double f)
{
    const int64_t count = book->improvements;
    return isfinite(f) && (count == 0 || f < entry_of(book, n, count)->f);
}

static void offer(PyObject *state, const double *x, entry found)
{
    ledger *book = ledger_of(state);
    const int n = problem_of(state)->n;
    if (!improves(book, n, found.f) || !feasible(state, x)) return;
    for (time_t since = 0; atomic_exchange(&book->lock, 1); sched_yield()) {
        if (!since) since = time(NULL);
        if (time(NULL) - since > PATIENCE) break;
    }
    if (improves(book, n, found.f)) {
        const int64_t count = book->improvements;
        if (count) { /* an evaluation that began later may have ended first */
            const entry *last = entry_of(book, n, count);
            if (found.nfev < last->nfev) found.nfev = last->nfev;
            if (found.ngev < last->ngev) found.ngev = last->ngev;
        }
        memcpy(book->rest + count % 2 * n, x, n * sizeof(double));
        *entry_of(book, n, count + 1) = found;
        atomic_store_explicit(&book->improvements, count + 1, memory_order_release);
    }
    atomic_store_explicit(&book->lock, 0, memory_order_release);
}

/* Adds to a count unless that passes the budget. Gives the count before, or -1. */
static int64_t reserve(_Atomic int64_t *count, int64_t amount, int64_t budget)
{
    int64_t before = *count;
    while (amount && amount <= budget - before && !atomic_compare_exchange_weak(count, &before, before + amount)) {}
    return amount <= budget - before ? before : -1;
}

/* Books both amounts or neither, and gives the counts before. After one refusal, all are refused. */
static int charge(ledger *book, int64_t values, int64_t derivatives, entry *before)
{
    if (book->closed || book->refusals || (before->nfev = reserve(&book->nfev, values, book->budget)) < 0) return 0;
    if ((before->ngev = reserve(&book->ngev, derivatives, book->budget)) >= 0) return 1;
    book->nfev -= values;
    return 0;
}

/* (state, x, values, derivatives), each 0 or 1: books one plain point, and gives F there, or True if no value is asked
 * for. None if the point is not plain or is refused, or if there is no state. */
LVTEST_FASTCALL(ledger_point)
{
    double x[MOST_VARIABLES];
    entry found;
    const int one = 1, values = PyLong_AsLong(args[2]), derivatives = PyLong_AsLong(args[3]);
    if (args[0] == Py_None) Py_RETURN_NONE;
    PyObject *pair[] = {PyTuple_GET_ITEM(args[0], 1), args[1]};
    const problem *p = lvtest_plain(pair, count, x);
    if (!p || !charge(ledger_of(args[0]), values, derivatives, &found)) Py_RETURN_NONE;
    if (!values) Py_RETURN_TRUE;
    lvtest_values(p, &one, x, &found.f);
    found.nfev += values;
    found.ngev += derivatives;
    offer(args[0], x, found);
    return PyFloat_FromDouble(found.f);
}

/* (state, values, derivatives): books them, and gives the counts before; or counts a refusal, and gives None. */
LVTEST_FASTCALL(ledger_charge)
{
    entry before;
    ledger *book = ledger_of(args[0]);
    if (count == 3 && charge(book, PyLong_AsLongLong(args[1]), PyLong_AsLongLong(args[2]), &before))
        return Py_BuildValue("LL", (long long)before.nfev, (long long)before.ngev);
    if (!book->closed) book->refusals++;
    Py_RETURN_NONE;
}

/* (state, x, f, nfev, ngev): offers a point of contiguous doubles, with the counts at which it was evaluated. */
LVTEST_FASTCALL(ledger_offer)
{
    if (count == 5)
        offer(args[0], PyArray_DATA((PyArrayObject *)args[1]),
              (entry){PyLong_AsLongLong(args[3]), PyLong_AsLongLong(args[4]), PyFloat_AsDouble(args[2])});
    Py_RETURN_NONE;
}
