/* What _core.pyf needs to add the functions of point.c, ledger.c and exit_guard.c to f2py's module. */
#ifndef LVTEST_POINT_H
#define LVTEST_POINT_H

#include <Python.h>

#define LVTEST_FASTCALL(name) PyObject *lvtest_##name(PyObject *Py_UNUSED(self), PyObject *const *args, Py_ssize_t count)
#define LVTEST_METHOD(name) {#name, (PyCFunction)(void (*)(void))lvtest_##name, METH_FASTCALL, NULL}

LVTEST_FASTCALL(point_value);
LVTEST_FASTCALL(point_subgradient);
LVTEST_FASTCALL(point_hessian);
LVTEST_FASTCALL(point_partials);
LVTEST_FASTCALL(point_legacy);
LVTEST_FASTCALL(ledger_point);
LVTEST_FASTCALL(ledger_charge);
LVTEST_FASTCALL(ledger_offer);
LVTEST_FASTCALL(guard_exit);

#endif
