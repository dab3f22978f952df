/* Each bad call must give 0 or NaN, and a message with these words. */
#include <limits.h>
#include <lvtest.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static int faults;

#define FAILS(failed, words) \
    if (!(failed) || !strstr(lvtest_error(), words)) faults += printf("%s: %s\n", #failed, lvtest_error()) > 0

int main(void)
{
    double x[4] = {1, 2, 3, 4}, y[8];
    char long_id[5000] = "hmm/";
    memset(long_id + 4, '1', sizeof long_id - 5);
    const char *unknown[] = {"", "hmm", "hmm/", "hmm/0", "hmm/11", "hmm/3x", "hmm/-1", "dc/11", "dc/acad2", "test22/16",
                             "test29/3", "fsqp/1", "2.26", "%s%n", "hmm/99999999999999999999", long_id};
    for (size_t i = 0; i < sizeof unknown / sizeof *unknown; i++) FAILS(!lvtest_open(unknown[i], 0), "unknown problem");
    FAILS(!lvtest_open(NULL, 0), "null");
    FAILS(!lvtest_open_edition("2.1", 0, NULL), "null");
    FAILS(!lvtest_open_edition("2.1", 0, long_id), "unknown edition");
    FAILS(!lvtest_open("2.1", 3), "has 2 variables");
    FAILS(!lvtest_open("test19/23", 40), "30 or 50");
    FAILS(!lvtest_open("test29/17", 12), "5, 10, ...");
    FAILS(!lvtest_open("hmm/3", INT_MIN), "got -");
    FAILS(!lvtest_open("hmm/2", INT_MAX), "100000");

    const int closed = lvtest_open("HMM_3", 4);
    lvtest_close(closed);
    const int p = lvtest_open("hmm/3", 4), bad[] = {0, -1, INT_MIN, INT_MAX, closed, p + 1, p + 1000};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        FAILS(!lvtest_n(bad[i]) && !lvtest_m(bad[i]) && !lvtest_m_linear(bad[i]), "not open");
        FAILS(!lvtest_start(bad[i], y) && !lvtest_bounds(bad[i], y, y) && !lvtest_linear(bad[i], y, y, y), "not open");
        FAILS(isnan(lvtest_value(bad[i], x)) && isnan(lvtest_value_and_subgradient(bad[i], x, y)), "not open");
        FAILS(!*lvtest_name(bad[i]) && isnan(lvtest_f_opt(bad[i])) && isnan(lvtest_f_published(bad[i])), "not open");
        FAILS(!lvtest_convex(bad[i]) && !lvtest_hessian(bad[i], x, y) && !lvtest_hessians(bad[i], x, y), "not open");
        FAILS(!lvtest_begin_run(bad[i], long_id), "lvtest_begin_run");
        FAILS(!lvtest_jacobian(bad[i], x, y) && !lvtest_close(bad[i]), "lvtest_close");
    }
    FAILS(isnan(lvtest_value(p, NULL)), "null");
    FAILS(!lvtest_subgradient(p, x, NULL) && !lvtest_start(p, NULL) && !lvtest_partials(p, NULL, y), "null");
    FAILS(!lvtest_hessian(p, x, NULL) && !lvtest_hessians(p, NULL, y), "null");
    FAILS(!*lvtest_id(-1) && !*lvtest_id(lvtest_count()) && !*lvtest_id(INT_MAX), "96 problems");
    FAILS(!lvtest_open("cb2", 0), "test06/1 or test19/3");
    faults += !lvtest_begin_run(p, long_id) + !lvtest_begin_run(p, NULL) + !lvtest_begin_run(p, "%s%n\xff");
    FAILS(!lvtest_components(p, x, y), "only the problems of dc");
    return faults || !(lvtest_value(p, x) > 0) || !lvtest_close(p);
}
