/* A Python function whose usual call goes straight to the fast path, since Python's frame costs more than a small kernel.
 *
 * Any other call, and any that the fast path declines, runs the function itself. src/lvtest/_core/native/shortcuts.py
 * gives a shortcut the function's name, docstring and signature.
 */
#include "point.h"

#include <stddef.h>

typedef PyObject *(*fast_path)(PyObject *, PyObject *const *, Py_ssize_t);

typedef struct {
    PyObject_HEAD
    vectorcallfunc call;
    fast_path fast;
    PyObject *function;
    PyObject *fixed; /* a tuple: the names of a problem's attributes, or a legacy routine's constant arguments */
    PyObject *dict, *weak_references;
} shortcut;

/* `found` is what the fast path gave: a result, NULL for an error, or None if it declined. */
static PyObject *or_else(PyObject *found, shortcut *self, PyObject *const *args, size_t count, PyObject *keywords)
{
    if (found != Py_None) return found;
    Py_DECREF(found);
    return PyObject_Vectorcall(self->function, args, count, keywords);
}

/* method(p, x) is fast(p._spec.packed, x, p._tally). `fixed` has these three names. */
static PyObject *call_method(PyObject *callable, PyObject *const *args, size_t count, PyObject *keywords)
{
    shortcut *self = (shortcut *)callable;
    if (keywords || PyVectorcall_NARGS(count) != 2) return PyObject_Vectorcall(self->function, args, count, keywords);
    PyObject *const *names = &PyTuple_GET_ITEM(self->fixed, 0);
    PyObject *fields = PyObject_GenericGetDict(args[0], NULL); /* getattr would search the classes first */
    if (!fields) return NULL;
    PyObject *spec = PyDict_GetItemWithError(fields, names[0]), *tally = PyDict_GetItemWithError(fields, names[2]);
    Py_DECREF(fields); /* the problem keeps it, and never changes these two */
    if (!spec || !tally) return PyObject_Vectorcall(self->function, args, count, keywords);
    PyObject *packed = PyObject_GetAttr(spec, names[1]);
    if (!packed) return NULL;
    PyObject *found = self->fast(NULL, (PyObject *[]){packed, args[1], tally}, 3);
    Py_DECREF(packed);
    return or_else(found, self, args, count, keywords);
}

static int is_edition_alone(PyObject *keywords)
{
    return PyTuple_GET_SIZE(keywords) == 1 && !PyUnicode_CompareWithASCIIString(PyTuple_GET_ITEM(keywords, 0), "edition");
}

/* routine(n, ka, x, next) is fast(edition, collection, what, n, ka, x, next). `fixed` has the default edition and
 * the next two, and then ka if the routine takes none. */
static PyObject *call_routine(PyObject *callable, PyObject *const *args, size_t count, PyObject *keywords)
{
    shortcut *self = (shortcut *)callable;
    PyObject *const *fixed = &PyTuple_GET_ITEM(self->fixed, 0);
    const int takes_ka = PyTuple_GET_SIZE(self->fixed) == 3;
    if (PyVectorcall_NARGS(count) != 3 + takes_ka || (keywords && !is_edition_alone(keywords)))
        return PyObject_Vectorcall(self->function, args, count, keywords);
    PyObject *edition = keywords ? args[3 + takes_ka] : fixed[0];
    PyObject *ka = takes_ka ? args[1] : fixed[3];
    PyObject *all[] = {edition, fixed[1], fixed[2], args[0], ka, args[1 + takes_ka], args[2 + takes_ka]};
    return or_else(self->fast(NULL, all, 7), self, args, count, keywords);
}

/* As a function does, it binds to an instance. */
static PyObject *bind_to(PyObject *self, PyObject *instance, PyObject *Py_UNUSED(type))
{
    return instance && instance != Py_None ? PyMethod_New(self, instance) : Py_NewRef(self);
}

/* As a function is, it is pickled and copied by its name. */
static PyObject *reduce(PyObject *self, PyObject *Py_UNUSED(nothing))
{
    return PyObject_GetAttrString(self, "__qualname__");
}

static PyObject *represent(PyObject *self) { return PyObject_Repr(((shortcut *)self)->function); }

static void release(PyObject *object)
{
    shortcut *self = (shortcut *)object;
    if (self->weak_references) PyObject_ClearWeakRefs(object);
    Py_XDECREF(self->function);
    Py_XDECREF(self->fixed);
    Py_XDECREF(self->dict);
    PyObject_Free(object);
}

static PyMethodDef methods[] = {{"__reduce__", reduce, METH_NOARGS, NULL}, {0}};
static PyGetSetDef attributes[] = {{"__dict__", PyObject_GenericGetDict, PyObject_GenericSetDict, NULL, NULL}, {0}};

static PyTypeObject shortcut_type = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "lvtest.function",
    .tp_basicsize = sizeof(shortcut),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_VECTORCALL | Py_TPFLAGS_METHOD_DESCRIPTOR,
    .tp_vectorcall_offset = offsetof(shortcut, call),
    .tp_dictoffset = offsetof(shortcut, dict),
    .tp_weaklistoffset = offsetof(shortcut, weak_references),
    .tp_descr_get = bind_to,
    .tp_repr = represent,
    .tp_dealloc = release,
    .tp_methods = methods,
    .tp_getset = attributes,
    .tp_call = PyVectorcall_Call,
};

/* (function, fast, fixed), where `fast` is one of the point_ functions. It trusts its arguments. */
LVTEST_FASTCALL(shortcut)
{
    (void)count;
    shortcut *made = PyType_Ready(&shortcut_type) ? NULL : (shortcut *)PyType_GenericAlloc(&shortcut_type, 0);
    if (!made) return NULL;
    made->fast = (fast_path)(void (*)(void))PyCFunction_GetFunction(args[1]);
    made->call = made->fast == lvtest_python_point_legacy ? call_routine : call_method;
    made->function = Py_NewRef(args[0]);
    made->fixed = Py_NewRef(args[2]);
    return (PyObject *)made;
}
