/* TEST06, TEST19 and TEST22 of Luksan and Vlcek (2000), for C and C++.
 *
 *     cc $(lvtest config --cflags) program.c $(lvtest config --libs)
 *
 * These are the Fortran routines themselves: every argument is a pointer, next and ka count from 1, and a Hessian is
 * packed as (1,1), (1,2), (2,2), (1,3), ... The library that is linked decides the edition. No result depends on
 * an earlier call.
 *
 * Initiation takes the capacities *n and *na, and returns the sizes in them. *ierr is 0, or 1 if a capacity is too
 * small, or 2 if there is no problem *next. Evaluation with a bad next, ka or n gives NaN.
 */
#ifndef LVTEST_H
#define LVTEST_H

/* Room for any problem: variables, partial functions, and rows of linear constraints. */
#define LVTEST_MAX_N 50
#define LVTEST_MAX_NA 163
#define LVTEST_MAX_NC 15

#ifdef __cplusplus
extern "C" {
#endif

/* Minimax problems 1 to 25: F is the largest fa (*iext is -1) or the largest |fa| (*iext is 0). */
void tiud06_(int *n, int *na, double *x, double *fmin, double *xmax, const int *next, int *iext, int *ierr);
void tafu06_(const int *n, const int *ka, const double *x, double *fa, const int *next);
void tagu06_(const int *n, const int *ka, const double *x, double *ga, const int *next);
void tahd06_(const int *n, const int *ka, const double *x, double *ha, const int *next);

/* General nonsmooth problems 1 to 25. */
void tiud19_(int *n, double *x, double *fmin, double *xmax, const int *next, int *ierr);
void tffu19_(const int *n, const double *x, double *f, const int *next);
void tfgu19_(const int *n, const double *x, double *g, const int *next);
void tfhd19_(const int *n, const double *x, double *h, const int *next);

/* Linearly constrained minimax problems 1 to 15. eild22_ is another name for tild22_. */
void tild22_(int *n, int *na, int *nb, int *nc, double *x, int *ix, double *xl, double *xu, int *ic, double *cl,
             double *cu, double *cg, double *fmin, double *xmax, const int *next, int *iext, int *ierr);
void eild22_(int *n, int *na, int *nb, int *nc, double *x, int *ix, double *xl, double *xu, int *ic, double *cl,
             double *cu, double *cg, double *fmin, double *xmax, const int *next, int *iext, int *ierr);
void tafu22_(const int *n, const int *ka, const double *x, double *fa, const int *next);
void tagu22_(const int *n, const int *ka, const double *x, double *ga, const int *next);
void tahd22_(const int *n, const int *ka, const double *x, double *ha, const int *next);

#ifdef __cplusplus
}
#endif

#endif
