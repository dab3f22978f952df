/* The gateway for the .m files beside it, in what MATLAB and Octave share of the MEX interface.
 *
 *     lvtest_mex('load')                                     only loads the library, as any call does
 *     ids = lvtest_mex('list', collection)                   all, if the collection is left out
 *     [key, facts] = lvtest_mex('open', id, n, edition)
 *     lvtest_mex('begin_run', key, label)                    the label may be left out
 *     [...] = lvtest_mex(name, key, x)                       the other functions of a problem
 */
#include <limits.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#include <unistd.h>
#endif

#include "for_bindings.h"
#include "mex.h"

/* Our key is the library's, and then the two sizes that shape the results. */
enum { OUR_KEY_M = KEY_LENGTH, OUR_KEY_ROWS, OUR_KEY_LENGTH };

static const char *const misuse = "call lvtest_get, and then the functions of its result";

static const char *const CALLS[] = {
    [CALL_VALUE] = "value",
    [CALL_SUBGRADIENT] = "subgradient",
    [CALL_VALUE_AND_SUBGRADIENT] = "value_and_subgradient",
    [CALL_HESSIAN] = "hessian",
    [CALL_PARTIALS] = "partials",
    [CALL_JACOBIAN] = "jacobian",
    [CALL_HESSIANS] = "hessians",
    [CALL_COMPONENTS] = "components",
    [CALL_COMPONENT_SUBGRADIENTS] = "component_subgradients",
    [CALL_START] = "start",
    [CALL_BOUNDS] = "bounds",
    [CALL_LINEAR] = "linear",
    [CALL_CLOSE] = "close",
};

static struct {
    void (*open)(const char *const *, const int *, const char *const *, int *, double *);
    void (*list)(const char *const *, int *, int *);
    void (*text)(const int *, const int *, char *);
    void (*call)(int *, const double *, double *);
    void (*begin_run)(int *, const char *const *);
    int is_loaded;
} library;

/* ---- Arguments and errors ---- */

static void require(int condition, const char *message)
{
    if (!condition) mexErrMsgIdAndTxt("lvtest:input", "%s", message);
}

static mxArray *library_text(int what, int index)
{
    char text[TEXT_BYTES];
    library.text(&what, &index, text);
    return mxCreateString(text);
}

static void require_success(int succeeded)
{
    if (succeeded) return;
    const int what = TEXT_ERROR, index = 0;
    char message[TEXT_BYTES];
    library.text(&what, &index, message);
    require(0, message);
}

static void require_outputs(const char *name, int outputs, int most)
{
    if (outputs > most) mexErrMsgIdAndTxt("lvtest:input", "%s: too many outputs; it has %d", name, most);
}

static int is_real_vector(const mxArray *x)
{
    const int is_matrix = mxIsDouble(x) && !mxIsComplex(x) && !mxIsSparse(x) && mxGetNumberOfDimensions(x) == 2;
    return is_matrix && (mxGetM(x) <= 1 || mxGetN(x) <= 1);
}

/* A text that is not empty, in UTF-8, which mxGetString does not promise. It is freed when the MEX call ends. */
static const char *read_text(const mxArray *given, const char *complaint)
{
    mxArray *characters = (mxArray *)given, *bytes;
    if (mxIsClass(given, "string")) {
        mxArray *string = characters;
        mexCallMATLAB(1, &characters, 1, &string, "char");
    }
    require(mxIsChar(characters) && mxGetNumberOfDimensions(characters) == 2, complaint);
    require(mxGetM(characters) == 1 && mxGetN(characters) > 0, complaint);
    mxArray *arguments[] = {characters, mxCreateString("UTF-8")};
    mexCallMATLAB(1, &bytes, 2, arguments, "unicode2native");
    const size_t length = mxGetNumberOfElements(bytes);
    char *text = mxCalloc(length + 1, 1);
    memcpy(text, mxGetData(bytes), length);
    require(strlen(text) == length, complaint);
    return text;
}

/* Begins a request with the key, and returns all of the key. */
static const int *read_key(const mxArray *key, int request[REQUEST_LENGTH])
{
    const char *complaint = "this is not a problem of lvtest_get";
    require(mxIsInt32(key) && !mxIsComplex(key) && mxGetNumberOfElements(key) == OUR_KEY_LENGTH, complaint);
    const int *entries = mxGetData(key);
    require(entries[KEY_N] > 0 && entries[OUR_KEY_M] > 0 && entries[OUR_KEY_ROWS] >= 0, complaint);
    memcpy(request, entries, KEY_LENGTH * sizeof *request);
    return entries;
}

/* ---- The shared library. It is never unloaded, since it holds the open problems and their counts. ---- */

typedef void (*function)(void);

#ifdef _WIN32
static void *load_file(const char *path)
{
    const int length = MultiByteToWideChar(CP_UTF8, 0, path, -1, NULL, 0);
    wchar_t *wide = mxCalloc(length, sizeof *wide);
    MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, length);
    void *file = LoadLibraryW(wide);
    if (!file) mexErrMsgIdAndTxt("lvtest:setup", "cannot load %s: Windows error %d", path, (int)GetLastError());
    return file;
}

static function symbol(void *file, const char *name) { return (function)GetProcAddress(file, name); }
#else
static void *load_file(const char *path)
{
    void *file = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!file) mexErrMsgIdAndTxt("lvtest:setup", "cannot load %s: %s", path, dlerror());
    return file;
}

static function symbol(void *file, const char *name) { return (function)dlsym(file, name); }
#endif

/* It asks for the path itself, since a worker has the search path of its client, but has not run lvtest_setup. */
static void load_library(void)
{
    mxArray *found;
    mexCallMATLAB(1, &found, 0, NULL, "lvtest_library");
    const char *path = read_text(found, "lvtest_library gave no path");
    void *file = load_file(path);
    library.open = (void (*)(const char *const *, const int *, const char *const *, int *, double *))symbol(
        file, "lvtest_binding_open");
    library.list = (void (*)(const char *const *, int *, int *))symbol(file, "lvtest_binding_list");
    library.text = (void (*)(const int *, const int *, char *))symbol(file, "lvtest_binding_text");
    library.call = (void (*)(int *, const double *, double *))symbol(file, "lvtest_binding_call");
    library.begin_run = (void (*)(int *, const char *const *))symbol(file, "lvtest_binding_begin_run");
    if (!library.open || !library.list || !library.text || !library.call || !library.begin_run)
        mexErrMsgIdAndTxt("lvtest:setup", "%s is of another release than this binding. Install lvtest again", path);
    library.is_loaded = 1;
    mexLock(); /* or `clear functions` would make every problem depend on the search path again */
}

/* ---- Finding and opening problems ---- */

static mxArray *list_ids(const char *collection)
{
    int first, count;
    library.list(&collection, &first, &count);
    require_success(count);
    mxArray *ids = mxCreateCellMatrix(1, count);
    for (int k = 0; k < count; k++) mxSetCell(ids, k, library_text(TEXT_ID, first + k));
    return ids;
}

static mxArray *describe(const int key[KEY_LENGTH], const double facts[FACT_COUNT])
{
    const char *names[] = {"id", "name", "n", "m", "absolute", "convex", "f_opt", "f_published"};
    mxArray *p = mxCreateStructMatrix(1, 1, sizeof names / sizeof *names, names);
    mxSetField(p, 0, "id", library_text(TEXT_ID, key[KEY_INDEX]));
    mxSetField(p, 0, "name", library_text(TEXT_NAME, key[KEY_INDEX]));
    mxSetField(p, 0, "n", mxCreateDoubleScalar(key[KEY_N]));
    mxSetField(p, 0, "m", mxCreateDoubleScalar(facts[FACT_M]));
    mxSetField(p, 0, "absolute", mxCreateLogicalScalar(facts[FACT_ABSOLUTE] != 0));
    mxSetField(p, 0, "convex", mxCreateLogicalScalar(facts[FACT_CONVEX] != 0));
    mxSetField(p, 0, "f_opt", mxCreateDoubleScalar(facts[FACT_F_OPT]));
    mxSetField(p, 0, "f_published", mxCreateDoubleScalar(facts[FACT_F_PUBLISHED]));
    return p;
}

static void open_problem(const mxArray *input[], mxArray *output[])
{
    const char *id = read_text(input[0], "an id is one text, such as 'hmm/3' or 'polak6'");
    const double size = is_real_vector(input[1]) && mxGetNumberOfElements(input[1]) == 1 ? mxGetScalar(input[1]) : -1;
    require(size >= 0 && size <= INT_MAX && size == (int)size, "n must be a whole number, such as 50");
    const int n = (int)size;
    const char *edition = read_text(input[2], "an edition is one text, such as 'original'");

    double facts[FACT_COUNT];
    output[0] = mxCreateNumericMatrix(1, OUR_KEY_LENGTH, mxINT32_CLASS, mxREAL);
    int *key = mxGetData(output[0]);
    library.open(&id, &n, &edition, key, facts);
    require_success(key[KEY_HANDLE]);
    key[OUR_KEY_M] = (int)facts[FACT_M];
    key[OUR_KEY_ROWS] = (int)facts[FACT_ROWS];
    output[1] = describe(key, facts);
}

/* ---- The functions of a problem ---- */

static void begin_run(const mxArray *key, const char *label)
{
    int request[REQUEST_LENGTH] = {0};
    read_key(key, request);
    library.begin_run(request, &label);
    require_success(!request[REQUEST_FAILED]);
}

/* A result has `rows` by `columns` by `pages` entries. */
typedef struct {
    int rows, columns, pages;
} shape;

static shape shape_of(int call, const int key[OUR_KEY_LENGTH])
{
    const int n = key[KEY_N], m = key[OUR_KEY_M];
    switch (call) {
    case CALL_VALUE: return (shape){1, 1, 1};
    case CALL_SUBGRADIENT:
    case CALL_START: return (shape){n, 1, 1};
    case CALL_HESSIAN: return (shape){n, n, 1};
    case CALL_PARTIALS: return (shape){m, 1, 1};
    case CALL_JACOBIAN: return (shape){m, n, 1};
    case CALL_HESSIANS: return (shape){m, n, n};
    case CALL_COMPONENTS: return (shape){2, 1, 1};
    default: return (shape){2, n, 1}; /* the components' subgradients, or the bounds */
    }
}

static int fits_in_memory(double bytes)
{
#ifdef _WIN32
    (void)bytes;
    return 1; /* it refuses memory that it lacks, whereas others grant it and later kill the process */
#else
    return bytes <= (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
#endif
}

static void set_output_length(int request[REQUEST_LENGTH], double length)
{
    const double surely_fits = 1e6;                   /* spares small calls a system call */
    const double bytes = 2 * length * sizeof(double); /* a result is copied once on its way to the caller */
    if (length > INT_MAX || (length > surely_fits && !fits_in_memory(bytes)))
        mexErrMsgIdAndTxt("lvtest:memory", "%s: the result is too large, with %.3g GB", CALLS[request[REQUEST_CALL]],
                          length * sizeof(double) / 1e9);
    request[REQUEST_OUTPUT_LENGTH] = (int)length;
}

static void send_request(int request[REQUEST_LENGTH], const double *x, double *output)
{
    library.call(request, x, output);
    require_success(!request[REQUEST_FAILED]);
}

/* The library writes into the array that is returned. */
static mxArray *fetch_column(int request[REQUEST_LENGTH], const double *x, double length)
{
    set_output_length(request, length);
    mxArray *column = mxCreateDoubleMatrix((mwSize)length, 1, mxREAL);
    send_request(request, x, mxGetData(column));
    return column;
}

/* In the library's arrays the last index runs fastest, and in MATLAB's the first. */
static mxArray *reordered(const double *entries, shape s)
{
    const mwSize sizes[] = {s.rows, s.columns, s.pages};
    mxArray *array = mxCreateNumericArray(s.pages == 1 ? 2 : 3, sizes, mxDOUBLE_CLASS, mxREAL);
    double *target = mxGetData(array);
    for (size_t k = 0; k < (size_t)s.pages; k++)
        for (size_t j = 0; j < (size_t)s.columns; j++)
            for (size_t i = 0; i < (size_t)s.rows; i++) *target++ = entries[(i * s.columns + j) * s.pages + k];
    return array;
}

static mxArray *fetch_array(int request[REQUEST_LENGTH], const double *x, shape s)
{
    mxArray *column = fetch_column(request, x, (double)s.rows * s.columns * s.pages);
    if (s.columns == 1 && s.pages == 1) return column;
    mxArray *array = reordered(mxGetData(column), s);
    mxDestroyArray(column);
    return array;
}

static void fetch_value_and_subgradient(int request[REQUEST_LENGTH], const double *x, int outputs, mxArray *output[])
{
    const int n = request[KEY_N];
    mxArray *g = fetch_column(request, x, n + 1.0);
    output[0] = mxCreateDoubleScalar(((double *)mxGetData(g))[n]);
    mxSetM(g, n); /* drops F, with no copy */
    if (outputs == 2) output[1] = g;
}

static mxArray *fetch_linear(int request[REQUEST_LENGTH], int rows)
{
    const char *names[] = {"A", "lb", "ub"};
    const int n = request[KEY_N];
    set_output_length(request, rows * (n + 2.0));
    double *entries = mxCalloc((size_t)request[REQUEST_OUTPUT_LENGTH] + 1, sizeof *entries); /* never empty */
    send_request(request, NULL, entries);
    mxArray *linear = mxCreateStructMatrix(1, 1, 3, names);
    mxSetField(linear, 0, "lb", reordered(entries, (shape){rows, 1, 1}));
    mxSetField(linear, 0, "ub", reordered(entries + rows, (shape){rows, 1, 1}));
    mxSetField(linear, 0, "A", reordered(entries + 2 * rows, (shape){rows, n, 1}));
    return linear;
}

static void call_function(int call, int outputs, mxArray *output[], int inputs, const mxArray *input[])
{
    const int takes_x = call < CALL_START;
    require(inputs == 1 + takes_x, misuse);
    require_outputs(CALLS[call], outputs, call == CALL_VALUE_AND_SUBGRADIENT ? 2 : call != CALL_CLOSE);
    int request[REQUEST_LENGTH] = {0};
    const int *key = read_key(input[0], request);
    request[REQUEST_CALL] = call;

    const double *x = NULL;
    if (takes_x) {
        const size_t length = mxGetNumberOfElements(input[1]);
        require(is_real_vector(input[1]) && length <= INT_MAX, "x must be a full vector of real doubles");
        request[REQUEST_X_LENGTH] = (int)length;
        x = mxGetData(input[1]);
    }

    double unused;
    switch (call) {
    case CALL_VALUE_AND_SUBGRADIENT: fetch_value_and_subgradient(request, x, outputs, output); break;
    case CALL_LINEAR: output[0] = fetch_linear(request, key[OUR_KEY_ROWS]); break;
    case CALL_CLOSE: send_request(request, NULL, &unused); break;
    default: output[0] = fetch_array(request, x, shape_of(call, key));
    }
}

void mexFunction(int outputs, mxArray *output[], int inputs, const mxArray *input[])
{
    char name[32];
    require(inputs >= 1 && mxIsChar(input[0]) && !mxGetString(input[0], name, sizeof name), misuse);
    if (!library.is_loaded) load_library();

    for (int call = 0; call < (int)(sizeof CALLS / sizeof *CALLS); call++) {
        if (strcmp(name, CALLS[call])) continue;
        call_function(call, outputs, output, inputs - 1, input + 1);
        return;
    }
    if (!strcmp(name, "begin_run") && inputs >= 2) {
        require(inputs <= 3, "begin_run takes one label, or none");
        require_outputs(name, outputs, 0);
        begin_run(input[1], inputs == 3 ? read_text(input[2], "a label is one text, such as 'BFGS'") : "");
    } else if (!strcmp(name, "open") && inputs == 4 && outputs == 2) {
        open_problem(input + 1, output);
    } else if (!strcmp(name, "list") && inputs <= 2 && outputs <= 1) {
        output[0] = list_ids(inputs == 2 ? read_text(input[1], "a collection is one text, such as 'test19'") : "");
    } else {
        require(!strcmp(name, "load") && inputs == 1 && outputs == 0, misuse);
    }
}
