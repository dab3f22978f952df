/* What _extension.pyf needs to add the functions of this folder's C files to f2py's module. */
#ifndef LVTEST_POINT_H
#define LVTEST_POINT_H

#include <Python.h>

#define LVTEST_FASTCALL(name) \
    PyObject *lvtest_python_##name(PyObject *Py_UNUSED(self), PyObject *const *args, Py_ssize_t count)
#define LVTEST_METHOD(name) {#name, (PyCFunction)(void (*)(void))lvtest_python_##name, METH_FASTCALL, NULL}

LVTEST_FASTCALL(point_value);
LVTEST_FASTCALL(point_subgradient);
LVTEST_FASTCALL(point_value_and_subgradient);
LVTEST_FASTCALL(point_hessian);
LVTEST_FASTCALL(point_partials);
LVTEST_FASTCALL(point_violation);
LVTEST_FASTCALL(point_legacy);
LVTEST_FASTCALL(shortcut);
LVTEST_FASTCALL(map_file);
LVTEST_FASTCALL(struct_fields);
LVTEST_FASTCALL(create_counters);
LVTEST_FASTCALL(is_counted);
LVTEST_FASTCALL(count_batch);
LVTEST_FASTCALL(consider_point);
LVTEST_FASTCALL(suspend_counting);
LVTEST_FASTCALL(count_trial);
LVTEST_FASTCALL(note_python);
LVTEST_FASTCALL(note_initiation);
LVTEST_FASTCALL(open_run);
LVTEST_FASTCALL(note_status);
LVTEST_FASTCALL(loader_counts);
LVTEST_FASTCALL(shared_numbers);
LVTEST_FASTCALL(catalogue_entry);
LVTEST_FASTCALL(guard_exit);

#endif
