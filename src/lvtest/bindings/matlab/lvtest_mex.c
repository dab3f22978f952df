/* The gateway for lvtest_get.m, in what MATLAB and Octave share of the MEX interface.
 *
 *     key = lvtest_mex(id, n)
 *     output = lvtest_mex(name, key, x)
 */
#include <limits.h>

#include "by_name.h"
#include "mex.h"

static void require(int condition, const char *message)
{
    if (!condition) mexErrMsgIdAndTxt("lvtest:input", "%s", message);
}

static void require_success(int succeeded)
{
    char message[200];
    if (succeeded) return;
    lvtest_binding_error(message);
    require(0, message);
}

static int is_real_vector(const mxArray *x)
{
    const int is_matrix = mxIsDouble(x) && !mxIsComplex(x) && !mxIsSparse(x) && mxGetNumberOfDimensions(x) == 2;
    return is_matrix && (mxGetM(x) <= 1 || mxGetN(x) <= 1);
}

static mxArray *open_problem(const char *id, const mxArray *size)
{
    const double given = is_real_vector(size) && mxGetNumberOfElements(size) == 1 ? mxGetScalar(size) : -1;
    require(given >= 0 && given <= INT_MAX && given == (int)given, "n must be a whole number, such as 50");
    const int n = (int)given;
    mxArray *key = mxCreateNumericMatrix(1, KEY_LENGTH, mxINT32_CLASS, mxREAL);
    int *entries = mxGetData(key);
    lvtest_binding_open(&id, &n, entries);
    require_success(entries[KEY_HANDLE]);
    return key;
}

static mxArray *call_function(const char *name, const mxArray *key, const mxArray *x)
{
    require(mxIsInt32(key) && mxGetNumberOfElements(key) == KEY_LENGTH, "this is not a problem of lvtest_get");
    require(is_real_vector(x) && mxGetNumberOfElements(x) <= INT_MAX, "x must be a full vector of real doubles");
    const int *entries = mxGetData(key);
    const int length = (int)mxGetNumberOfElements(x);
    int size, succeeded;
    lvtest_binding_size(&name, entries, &size);
    mxArray *output = mxCreateDoubleMatrix(size, 1, mxREAL);
    lvtest_binding_call(&name, entries, mxGetData(x), &length, mxGetData(output), &succeeded);
    require_success(succeeded);
    return output;
}

void mexFunction(int outputs, mxArray *output[], int inputs, const mxArray *input[])
{
    char word[64];
    (void)outputs;
    if (!mexIsLocked()) mexLock(); /* `clear all` would otherwise close every problem */
    require(inputs == 2 || inputs == 3, "call lvtest_get, and then the functions of its result");
    require(mxIsChar(input[0]) && !mxGetString(input[0], word, sizeof word), "an id is a short text, such as 'hmm/3'");
    output[0] = inputs == 2 ? open_problem(word, input[1]) : call_function(word, input[1], input[2]);
}
