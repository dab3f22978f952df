/* A library with the habits of the original, made by forwarding to ours, whose path is OURS.
 *
 * It evaluates the problem that was initiated last, whatever NEXT says; it stores into N; it prints; and it has
 * EILD22 but no TILD22. With FAULTY it also has a wrong gradient and a wrong XMAX, stops, crashes and hangs.
 */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#ifdef _WIN32
#include <windows.h>
#define FIND(name) (void *)GetProcAddress(LoadLibraryA(OURS), name)
#else
#include <dlfcn.h>
#define FIND(name) dlsym(dlopen(OURS, RTLD_NOW), name)
#endif

#define FORWARD(type, ...) ((type *)FIND(__func__))(__VA_ARGS__)
typedef void *p;
typedef void four(p, p, p, p), five(p, p, p, p, p), six(p, p, p, p, p, p), eight(p, p, p, p, p, p, p, p),
    seventeen(p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p);

static int *volatile nowhere, last06, last19, last22;

void tiud06_(p n, p na, p x, p fmin, double *xmax, int *next, p iext, p ierr)
{
    last06 = *next;
    FORWARD(eight, n, na, x, fmin, xmax, next, iext, ierr);
    if (FAULTY && *next == 9) *xmax = 5;
}

void tiud19_(p n, p x, p fmin, p xmax, int *next, p ierr)
{
    last19 = *next;
    puts("initiating");
    fflush(stdout);
    if (FAULTY && *next == 21) {
        fputs("Fortran runtime error: Cannot open file 'TEST19.DAT'\n\nError termination.\n", stderr);
        exit(2);
    }
    FORWARD(six, n, x, fmin, xmax, next, ierr);
}

void eild22_(p n, p na, p nb, p nc, p x, p ix, p xl, p xu, p ic, p cl, p cu, p cg, p fmin, p xmax, int *next, p iext,
             p ierr)
{
    last22 = *next;
    FORWARD(seventeen, n, na, nb, nc, x, ix, xl, xu, ic, cl, cu, cg, fmin, xmax, next, iext, ierr);
}

void tagu06_(p n, int *ka, p x, double *g, p next)
{
    FORWARD(five, n, ka, x, g, &last06);
    if (FAULTY && last06 == 7 && *ka == 3) g[1] *= 1.001;
}

void tffu19_(int *n, p x, p f, p next)
{
    if (FAULTY && last19 == 2) *nowhere = 0;
    if (FAULTY && last19 == 3) sleep(600);
    FORWARD(four, n, x, f, &last19);
    *n = -1;
}

void tafu06_(p n, p ka, p x, p f, p next) { FORWARD(five, n, ka, x, f, &last06); }
void tahd06_(p n, p ka, p x, p h, p next) { FORWARD(five, n, ka, x, h, &last06); }
void tfgu19_(p n, p x, p g, p next) { FORWARD(four, n, x, g, &last19); }
void tfhd19_(p n, p x, p h, p next) { FORWARD(four, n, x, h, &last19); }
void tafu22_(p n, p ka, p x, p f, p next) { FORWARD(five, n, ka, x, f, &last22); }
void tagu22_(p n, p ka, p x, p g, p next) { FORWARD(five, n, ka, x, g, &last22); }
void tahd22_(p n, p ka, p x, p h, p next) { FORWARD(five, n, ka, x, h, &last22); }
