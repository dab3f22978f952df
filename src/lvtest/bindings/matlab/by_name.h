/* What the bindings for MATLAB, Julia and R call in the link library. It is no part of the public interface. */
#ifndef LVTEST_BY_NAME_H
#define LVTEST_BY_NAME_H

/* A binding holds a problem as these integers. The handle is 0 after a failure. */
enum { KEY_HANDLE, KEY_LABEL, KEY_N, KEY_M, KEY_ABSOLUTE, KEY_ROWS, KEY_LENGTH };

void lvtest_binding_open(const char *const *id, const int *n, int key[KEY_LENGTH]);

/* How many numbers lvtest_NAME writes. */
void lvtest_binding_size(const char *const *name, const int key[KEY_LENGTH], int *size);

/* Calls lvtest_NAME, at an x of this length. Its results follow one another in the output: F and g; lb and ub; or, for
 * "linear", lb, ub and A. */
void lvtest_binding_call(const char *const *name, const int key[KEY_LENGTH], const double *x, const int *length,
                         double *output, int *succeeded);

/* Copies lvtest_error(), which has fewer than 200 characters. */
void lvtest_binding_error(char *message);

#endif
