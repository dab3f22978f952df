/* Tells Python where the fields of the shared structs lie, so that their layouts are written once. */
#include "point.h"

#include "../counting/runs.h"

typedef struct {
    const char *type, *name;
    size_t offset, bytes, type_bytes;
    const char *format; /* NumPy's, of one entry */
} field;

#define FORMAT(entry) \
    _Generic((entry), double: "f8", int64_t: "i8", uint64_t: "u8", int: "i4", char: "S1", improvement: "V")
#define ENTRY(type, name, member, entry) \
    {#type, #name, offsetof(type, member), sizeof((type *)0)->member, sizeof(type), FORMAT(((type *)0)->entry)}
#define NAMED(type, name, member) ENTRY(type, name, member, member)
#define FIELD(type, name) NAMED(type, name, name)
#define ARRAY(type, name) ENTRY(type, name, name, name[0])
#define RUN(name) NAMED(counters, name, run.name)
#define DEFINED(type) \
    NAMED(type, collection, defined.p.collection), NAMED(type, number, defined.p.number), \
    NAMED(type, edition, defined.p.edition), NAMED(type, n, defined.p.n), NAMED(type, m, defined.p.m), \
    NAMED(type, bounded, defined.bounded), NAMED(type, rows, defined.rows), \
    ENTRY(type, id, defined.id, defined.id[0]), ENTRY(type, spec, defined.p, defined.p.n), \
    ENTRY(type, constraints, defined.constraints, defined.p.n)

static const field fields[] = {
    FIELD(improvement, nfev), FIELD(improvement, ngev), FIELD(improvement, f),

    DEFINED(python_problem),

    DEFINED(counters), FIELD(counters, size), FIELD(counters, refusals), FIELD(counters, closed),
    FIELD(counters, improvements), FIELD(counters, write_error), FIELD(counters, nfev), FIELD(counters, ngev),
    FIELD(counters, has_shared_point), FIELD(counters, limits_at), FIELD(counters, first_point_at),
    ARRAY(counters, block), RUN(process), RUN(thread), RUN(label), RUN(copy_of),
    RUN(is_by_handle), RUN(is_initiated), RUN(is_mixed),
    RUN(is_left), RUN(may_be_resumed), RUN(has_owner_ended), RUN(over_at), RUN(began), RUN(ended),
    RUN(earlier_seconds), RUN(non_owners), RUN(non_owner_process), RUN(own_evaluations), RUN(was_initiated_ahead),
    RUN(has_late_non_owner), RUN(f_first), RUN(has_second_solve),

    FIELD(recording, runs), FIELD(recording, run_files), FIELD(recording, error), FIELD(recording, bad_calls),
    FIELD(recording, recorder), FIELD(recording, feasibility), ARRAY(recording, latest),
    ARRAY(recording, has_non_owners), ARRAY(recording, has_overlap),

    FIELD(process_note, runs), FIELD(process_note, time), FIELD(process_note, how), FIELD(process_note, code),
    FIELD(process_note, pid), FIELD(process_note, parent), FIELD(process_note, handle),
    FIELD(process_note, may_vanish), FIELD(process_note, is_daemon), FIELD(process_note, joined_run),
};

/* (): the version of the layout, and a list of the fields above. */
LVTEST_FASTCALL(struct_fields)
{
    (void)args, (void)count;
    const Py_ssize_t length = sizeof fields / sizeof *fields;
    PyObject *list = PyList_New(length);
    for (Py_ssize_t i = 0; list && i < length; i++) {
        const field *f = fields + i;
        PyObject *item = Py_BuildValue("ssiiis", f->type, f->name, (int)f->offset, (int)f->bytes, (int)f->type_bytes,
                                       f->format);
        if (item) PyList_SET_ITEM(list, i, item);
        else Py_CLEAR(list);
    }
    return Py_BuildValue("iN", LAYOUT, list);
}
