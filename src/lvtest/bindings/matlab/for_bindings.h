/* What the bindings for MATLAB, Julia and R call in the shared library. It is no part of the public interface.
 *
 * Every argument is a pointer, since R's .C can pass nothing else.
 */
#ifndef LVTEST_FOR_BINDINGS_H
#define LVTEST_FOR_BINDINGS_H

/* A binding holds a problem as these integers, none of which is negative. They never change, and may be saved or sent
 * to another process: the stamp tells whether the handle is this problem's there, and if not, it is opened again. */
enum { KEY_HANDLE, KEY_STAMP_LOW, KEY_STAMP_HIGH, KEY_INDEX, KEY_N, KEY_EDITION, KEY_LENGTH };

/* An optimal value is NaN if there is none. */
enum { FACT_M, FACT_ABSOLUTE, FACT_ROWS, FACT_CONVEX, FACT_F_OPT, FACT_F_PUBLISHED, FACT_COUNT };

/* As lvtest_open_edition. key[KEY_HANDLE] is 0 after a failure. */
void lvtest_binding_open(const char *const *id, const int *n, const char *const *edition, int key[KEY_LENGTH],
                         double facts[FACT_COUNT]);

/* The indices of a collection's problems, or for "" of all. The count is 0 after a failure. */
void lvtest_binding_list(const char *const *collection, int *first, int *count);

/* Copies the id or the name of the problem of an index, or this thread's last error, with a 0 behind it. */
enum { TEXT_ERROR, TEXT_ID, TEXT_NAME, TEXT_BYTES = 200 };
void lvtest_binding_text(const int *what, const int *index, char text[TEXT_BYTES]);

/* The functions of lvtest.h. Matrices are stored row by row, and several results follow one another. */
enum {
    CALL_VALUE,
    CALL_SUBGRADIENT,
    CALL_VALUE_AND_SUBGRADIENT, /* g, and then F */
    CALL_HESSIAN,
    CALL_PARTIALS,
    CALL_JACOBIAN,
    CALL_HESSIANS,
    CALL_COMPONENTS,
    CALL_COMPONENT_SUBGRADIENTS,
    CALL_START, /* from here on, x is not read */
    CALL_BOUNDS, /* lb and ub */
    CALL_LINEAR, /* lb, ub and A */
    CALL_CLOSE
};

/* A request is a key, and then these. The lengths are checked against the problem's. */
enum { REQUEST_CALL = KEY_LENGTH, REQUEST_X_LENGTH, REQUEST_OUTPUT_LENGTH, REQUEST_FAILED, REQUEST_LENGTH };

/* Only on failure is the request written: REQUEST_FAILED becomes 1. The first output is then NaN, so a binding need
 * look no further after any other. */
void lvtest_binding_call(int request[REQUEST_LENGTH], const double *x, double *output);

/* As lvtest_begin_run, where "" keeps the label. Of the request, it reads only the key. */
void lvtest_binding_begin_run(int request[REQUEST_LENGTH], const char *const *label);

#endif
