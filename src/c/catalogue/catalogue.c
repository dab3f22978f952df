/* The names and printed values of TEST06, TEST19 and TEST22 are those of Tables 2.1, 3.1 and 4.1 of Luksan and Vlcek
 * (2000). They were transcribed by a language model, and `lvtest verify` checks the values against the proved minima.
 *
 * Mifflin 2 (a maximum of two convex quadratics) and Steiner 2 (a sum of norms) are convex, though often listed as not.
 */
#include "catalogue.h"

#include <math.h>
#include <stddef.h>

enum { NONCONVEX, CONVEX };
#define PRINTED(value) value, #value
#define NOT_PRINTED NAN, NULL

const catalogue_entry lvtest_catalogue[CATALOGUE_LENGTH] = {
    {TEST06, 1, "test06/1", "CB2", CONVEX, PRINTED(1.9522245)},
    {TEST06, 2, "test06/2", "WF", NONCONVEX, PRINTED(0)},
    {TEST06, 3, "test06/3", "SPIRAL", NONCONVEX, PRINTED(0)},
    {TEST06, 4, "test06/4", "EVD52", NONCONVEX, PRINTED(3.5997193)},
    {TEST06, 5, "test06/5", "Rosen-Suzuki", CONVEX, PRINTED(-44)},
    {TEST06, 6, "test06/6", "Polak 6", NONCONVEX, PRINTED(-44)},
    {TEST06, 7, "test06/7", "PBC3", NONCONVEX, PRINTED(0.42021427e-2)},
    {TEST06, 8, "test06/8", "Bard", NONCONVEX, PRINTED(0.50816327e-1)},
    {TEST06, 9, "test06/9", "Kowalik-Osborne", NONCONVEX, PRINTED(0.80843684e-2)},
    {TEST06, 10, "test06/10", "Davidon 2", CONVEX, PRINTED(115.70644)},
    {TEST06, 11, "test06/11", "OET5", NONCONVEX, PRINTED(0.26359735e-2)},
    {TEST06, 12, "test06/12", "OET6", NONCONVEX, PRINTED(0.20160753e-2)},
    {TEST06, 13, "test06/13", "GAMMA", NONCONVEX, PRINTED(0.12041887e-6)},
    {TEST06, 14, "test06/14", "EXP", NONCONVEX, PRINTED(0.12237125e-3)},
    {TEST06, 15, "test06/15", "PBC1", NONCONVEX, PRINTED(0.22340496e-1)},
    {TEST06, 16, "test06/16", "EVD61", NONCONVEX, PRINTED(0.34904926e-1)},
    {TEST06, 17, "test06/17", "Transformer", NONCONVEX, PRINTED(0.19729063)},
    {TEST06, 18, "test06/18", "Filter", NONCONVEX, PRINTED(0.61852848e-2)},
    {TEST06, 19, "test06/19", "Wong 1", NONCONVEX, PRINTED(680.63006)},
    {TEST06, 20, "test06/20", "Wong 2", CONVEX, PRINTED(24.306209)},
    {TEST06, 21, "test06/21", "Wong 3", CONVEX, PRINTED(133.72828)},
    {TEST06, 22, "test06/22", "Polak 2", CONVEX, PRINTED(54.598150)},
    {TEST06, 23, "test06/23", "Polak 3", CONVEX, PRINTED(261.08258)},
    {TEST06, 24, "test06/24", "Watson", NONCONVEX, PRINTED(0.14743027e-7)},
    {TEST06, 25, "test06/25", "Osborne 2", NONCONVEX, PRINTED(0.48027401e-1)},
    {TEST19, 1, "test19/1", "Rosenbrock", NONCONVEX, PRINTED(0)},
    {TEST19, 2, "test19/2", "Crescent", NONCONVEX, PRINTED(0)},
    {TEST19, 3, "test19/3", "CB2", CONVEX, PRINTED(1.9522245)},
    {TEST19, 4, "test19/4", "CB3", CONVEX, PRINTED(2)},
    {TEST19, 5, "test19/5", "DEM", CONVEX, PRINTED(-3)},
    {TEST19, 6, "test19/6", "QL", CONVEX, PRINTED(7.20)},
    {TEST19, 7, "test19/7", "LQ", CONVEX, PRINTED(-1.4142136)},
    {TEST19, 8, "test19/8", "Mifflin 1", CONVEX, PRINTED(-1)},
    {TEST19, 9, "test19/9", "Mifflin 2", CONVEX, PRINTED(-1)},
    {TEST19, 10, "test19/10", "Wolfe", CONVEX, PRINTED(-8)},
    {TEST19, 11, "test19/11", "Rosen-Suzuki", CONVEX, PRINTED(-44)},
    {TEST19, 12, "test19/12", "Shor", CONVEX, PRINTED(22.600162)},
    {TEST19, 13, "test19/13", "Colville 1", NONCONVEX, PRINTED(-32.348679)},
    {TEST19, 14, "test19/14", "HS78", NONCONVEX, PRINTED(-2.9197004)},
    {TEST19, 15, "test19/15", "El-Attar", NONCONVEX, PRINTED(0.5598131)},
    {TEST19, 16, "test19/16", "Maxquad", CONVEX, PRINTED(-0.8414083)},
    {TEST19, 17, "test19/17", "Gill", NONCONVEX, PRINTED(9.7857721)},
    {TEST19, 18, "test19/18", "Steiner 2", CONVEX, PRINTED(16.703838)},
    {TEST19, 19, "test19/19", "Maxq", CONVEX, PRINTED(0)},
    {TEST19, 20, "test19/20", "Maxl", CONVEX, PRINTED(0)},
    {TEST19, 21, "test19/21", "TR48", CONVEX, PRINTED(-638565.0)},
    {TEST19, 22, "test19/22", "Goffin", CONVEX, PRINTED(0)},
    {TEST19, 23, "test19/23", "MXHILB", CONVEX, PRINTED(0)},
    {TEST19, 24, "test19/24", "L1HILB", CONVEX, PRINTED(0)},
    {TEST19, 25, "test19/25", "Shell Dual", NONCONVEX, PRINTED(32.348679)},
    {TEST22, 1, "test22/1", "MAD1", NONCONVEX, PRINTED(-0.38965952)},
    {TEST22, 2, "test22/2", "MAD2", NONCONVEX, PRINTED(-0.33035714)},
    {TEST22, 3, "test22/3", "MAD4", NONCONVEX, PRINTED(-0.44891079)},
    {TEST22, 4, "test22/4", "MAD5", NONCONVEX, PRINTED(-0.42928061)},
    {TEST22, 5, "test22/5", "PENTAGON", NONCONVEX, PRINTED(-1.85961870)},
    {TEST22, 6, "test22/6", "MAD6", NONCONVEX, PRINTED(0.10183089)},
    {TEST22, 7, "test22/7", "EQUIL", NONCONVEX, PRINTED(0)},
    {TEST22, 8, "test22/8", "Wong 2", CONVEX, PRINTED(24.306209)},
    {TEST22, 9, "test22/9", "Wong 3", CONVEX, PRINTED(133.72828)},
    {TEST22, 10, "test22/10", "MAD8", NONCONVEX, PRINTED(0.50694799)},
    {TEST22, 11, "test22/11", "BP filter", NONCONVEX, PRINTED(0.27607734e-3)},
    {TEST22, 12, "test22/12", "HS114", NONCONVEX, PRINTED(-1768.8070)},
    {TEST22, 13, "test22/13", "Dembo 3", NONCONVEX, PRINTED(1227.2260)},
    {TEST22, 14, "test22/14", "Dembo 5", NONCONVEX, PRINTED(7049.2480)},
    {TEST22, 15, "test22/15", "Dembo 7", NONCONVEX, PRINTED(174.78699)},
    {DC, 1, "dc/1", "DC1", NONCONVEX, PRINTED(2)},
    {DC, 2, "dc/2", "DC2", NONCONVEX, PRINTED(0)},
    {DC, 3, "dc/3", "DC3", NONCONVEX, PRINTED(0)},
    {DC, 4, "dc/4", "DC4", NONCONVEX, PRINTED(0)},
    {DC, 5, "dc/5", "DC5", NONCONVEX, PRINTED(0)},
    {DC, 6, "dc/6", "DC6", NONCONVEX, PRINTED(-2.5)},
    {DC, 7, "dc/7", "DC7", NONCONVEX, PRINTED(0.5)},
    {DC, 8, "dc/8", "DC8", NONCONVEX, PRINTED(3.5)},
    {DC, 9, "dc/9", "DC9", NONCONVEX, PRINTED(1.8333333333333)},
    {DC, 10, "dc/10", "DC10", NONCONVEX, NOT_PRINTED},
    {DC, ACAD, "dc/acad", "ACAD", NONCONVEX, NOT_PRINTED},
    {HMM, 1, "hmm/1", "MAXQ", CONVEX, NOT_PRINTED},
    {HMM, 2, "hmm/2", "MXHILB", CONVEX, NOT_PRINTED},
    {HMM, 3, "hmm/3", "Chained LQ", CONVEX, NOT_PRINTED},
    {HMM, 4, "hmm/4", "Chained CB3 I", CONVEX, NOT_PRINTED},
    {HMM, 5, "hmm/5", "Chained CB3 II", CONVEX, NOT_PRINTED},
    {HMM, 6, "hmm/6", "Active faces", NONCONVEX, NOT_PRINTED},
    {HMM, 7, "hmm/7", "Brown 2", NONCONVEX, NOT_PRINTED},
    {HMM, 8, "hmm/8", "Chained Mifflin 2", CONVEX, NOT_PRINTED},
    {HMM, 9, "hmm/9", "Chained Crescent I", NONCONVEX, NOT_PRINTED},
    {HMM, 10, "hmm/10", "Chained Crescent II", NONCONVEX, NOT_PRINTED},
    {TEST29, 2, "test29/2", "TEST29 2", CONVEX, NOT_PRINTED},
    {TEST29, 5, "test29/5", "TEST29 5", CONVEX, NOT_PRINTED},
    {TEST29, 6, "test29/6", "TEST29 6", NONCONVEX, NOT_PRINTED},
    {TEST29, 11, "test29/11", "TEST29 11", NONCONVEX, NOT_PRINTED},
    {TEST29, 13, "test29/13", "TEST29 13", NONCONVEX, NOT_PRINTED},
    {TEST29, 17, "test29/17", "TEST29 17", NONCONVEX, NOT_PRINTED},
    {TEST29, 19, "test29/19", "TEST29 19", NONCONVEX, NOT_PRINTED},
    {TEST29, 20, "test29/20", "TEST29 20", NONCONVEX, NOT_PRINTED},
    {TEST29, 22, "test29/22", "TEST29 22", NONCONVEX, NOT_PRINTED},
    {TEST29, 24, "test29/24", "TEST29 24", NONCONVEX, NOT_PRINTED},
};

/* The build takes them from src/lvtest/_core/problems/data/optima/report.json. An edition's own value follows the usual one. */
static const struct {
    int collection, number, edition;
    double f;
} report_minima[] = {
#include "report_minima.h"
};

const catalogue_entry *lvtest_entry_of(const problem *p)
{
    for (const catalogue_entry *entry = lvtest_catalogue; entry < lvtest_catalogue + CATALOGUE_LENGTH; entry++)
        if (entry->collection == p->collection && entry->number == p->number) return entry;
    return NULL;
}

double lvtest_published_value(const problem *p)
{
    /* For an odd n, the paper's value of dc/10 is that of a critical point, which is 1 above the minimum. */
    if (p->collection == DC && p->number == 10) return lvtest_extra_minimum(p) + p->n % 2;
    return lvtest_entry_of(p)->published;
}

double lvtest_minimum(const problem *p)
{
    if (p->collection == DC || p->collection == HMM || p->collection == TEST29) return lvtest_extra_minimum(p);
    double f = NAN;
    for (size_t i = 0; i < sizeof report_minima / sizeof *report_minima; i++) {
        if (report_minima[i].collection != p->collection || report_minima[i].number != p->number) continue;
        if (report_minima[i].edition == CORRECTED || report_minima[i].edition == p->edition) f = report_minima[i].f;
    }
    return f;
}
