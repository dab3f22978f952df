/* Test problems for nonsmooth optimisation, for C and C++: 96 problems by id, and the Fortran routines of TEST06,
 * TEST19 and TEST22 of Luksan and Vlcek (2000).
 *
 *     cc $(lvtest config --cflags) program.c $(lvtest config --libs)
 */
#ifndef LVTEST_H
#define LVTEST_H

/* Room for any problem of the report: variables, partial functions, and linear constraints. */
#define LVTEST_MAX_N 50
#define LVTEST_MAX_NA 163
#define LVTEST_MAX_NC 15

/* Room for any message of lvtest_error. */
#define LVTEST_MESSAGE_LENGTH 200

#ifdef __cplusplus
extern "C" {
#endif

/* Problems by id.
 *
 * A function that fails returns 0, NaN or "", writes to no array, and leaves a message for lvtest_error. One that fills
 * arrays returns 1 on success. Matrices are stored row by row. Any thread may use a handle, and several at once.
 */

/* The number of problems, and the id of each, for k from 0. */
int lvtest_count(void);
const char *lvtest_id(int k);

/* A handle p > 0 of the problem with an id or a name such as "hmm/3" or "polak6", in edition corrected. n = 0 is its
 * usual size. Under `lvtest record`, each handle that is evaluated is one row. */
int lvtest_open(const char *id, int n);

/* The same in edition "original" or "toms811", with their wrong derivatives, or "corrected". */
int lvtest_open_edition(const char *id, int n, const char *edition);
int lvtest_close(int p);

/* Under `lvtest record`, what is evaluated from now on is a new row, with this label as its solver. NULL keeps the
 * handle's label, which at first is the command's. Otherwise it does nothing. */
int lvtest_begin_run(int p, const char *label);

/* This thread's last failure, or "". */
const char *lvtest_error(void);

int lvtest_n(int p);        /* variables */
int lvtest_m(int p);        /* partial functions; 1 if F is not given as their maximum */
int lvtest_absolute(int p); /* 1 if F is the largest of their absolute values */
int lvtest_m_linear(int p); /* linear constraints */

const char *lvtest_name(int p);   /* such as "Polak 6" */
double lvtest_f_opt(int p);       /* the minimum that is reached from the start, at this size */
double lvtest_f_published(int p); /* the published optimal value; NaN if there is none */
int lvtest_convex(int p);         /* 1 if F is convex */

/* The start, and lb <= x <= ub: n entries each. A missing limit is infinite. */
int lvtest_start(int p, double *x);
int lvtest_bounds(int p, double *lb, double *ub);

/* lb <= A x <= ub, with m_linear rows. */
int lvtest_linear(int p, double *a, double *lb, double *ub);

/* F, and a subgradient g of n entries. */
double lvtest_value(int p, const double *x);
int lvtest_subgradient(int p, const double *x, double *g);
double lvtest_value_and_subgradient(int p, const double *x, double *g);

/* The n by n Hessian of the function whose gradient lvtest_subgradient gives. */
int lvtest_hessian(int p, const double *x, double *h);

/* The m partial functions, their m by n Jacobian, and their m Hessians, one after another. */
int lvtest_partials(int p, const double *x, double *f);
int lvtest_jacobian(int p, const double *x, double *g);
int lvtest_hessians(int p, const double *x, double *h);

/* In dc, where F = f1 - f2: the two convex components, and their 2 by n subgradients. */
int lvtest_components(int p, const double *x, double *f);
int lvtest_component_subgradients(int p, const double *x, double *g);

/* The Fortran routines. The library that is linked decides their edition.
 *
 * Every argument is a pointer, next and ka count from 1, and a Hessian is packed as (1,1), (1,2), (2,2), (1,3), ...
 * No result depends on an earlier call.
 *
 * Initiation takes the capacities *n and *na, and returns the sizes in them. *ierr is 0, or 1 if a capacity is too
 * small, or 2 if there is no problem *next. Evaluation with a bad next, ka or n gives NaN.
 */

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
