/* See every_output.py. */
#include <lvtest.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static FILE *output;
static double a[100000], b[1000], c[1000], x[1000];

static void put(const double *entries, int count) { fwrite(entries, sizeof(double), count, output); }
static void put_one(double entry) { put(&entry, 1); }

/* The argument is the edition, if it is not the default. */
int main(int words, char **word)
{
    const char *edition = words > 1 ? word[1] : NULL;
    FILE *cases = fopen("cases.txt", "r"), *points = fopen("points.bin", "rb");
    output = fopen("output.bin", "wb");
    char id[20];
    for (int size, count; fscanf(cases, "%19s %d %d", id, &size, &count) == 3;) {
        const int p = edition ? lvtest_open_edition(id, size, edition) : lvtest_open(id, size);
        const int n = lvtest_n(p), m = lvtest_m(p), rows = lvtest_m_linear(p);
        put((double[]){n, m, lvtest_absolute(p), rows}, 4);
        put((double[]){lvtest_convex(p), lvtest_f_opt(p), isnan(lvtest_f_published(p)) ? -1e9 : lvtest_f_published(p)}, 3);
        if (lvtest_start(p, a)) put(a, n);
        if (lvtest_bounds(p, a, b)) put(a, n), put(b, n);
        if (lvtest_linear(p, a, b, c)) put(a, rows * n), put(b, rows), put(c, rows);
        while (count-- && fread(x, sizeof(double), n, points)) {
            put_one(lvtest_value(p, x));
            put_one(lvtest_value_and_subgradient(p, x, a)), put(a, n);
            if (lvtest_subgradient(p, x, a)) put(a, n);
            if (lvtest_partials(p, x, a)) put(a, m);
            if (lvtest_jacobian(p, x, a)) put(a, m * n);
            if (!strncmp(id, "dc", 2) && lvtest_components(p, x, a)) put(a, 2);
            if (!strncmp(id, "dc", 2) && lvtest_component_subgradients(p, x, a)) put(a, 2 * n);
        }
        if (n <= 50 && lvtest_hessian(p, x, a)) put(a, n * n);
        if (n <= 50 && lvtest_hessians(p, x, a)) put(a, m * n * n);
        lvtest_close(p);
    }
    FILE *names = fopen("names.txt", "w");
    for (int k = 0; k < lvtest_count(); k++)
        fprintf(names, "%s %s\n", lvtest_id(k), lvtest_name(lvtest_open(lvtest_id(k), 0)));
    fclose(names);
    fclose(cases), fclose(points), fclose(output);
    return *lvtest_error() != 0;
}
