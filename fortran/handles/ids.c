/* From an id to a problem. */
#include <stdlib.h>
#include <string.h>

#include "handles.h"

enum { ACAD = 11 }; /* its number in dc */

/* Each may begin an id. The report's own numbers are 2.1 and so on. */
static const struct {
    const char *prefix;
    int collection;
} prefixes[] = {{"test06/", TEST06}, {"test19/", TEST19}, {"test22/", TEST22}, {"hmm/", HMM},   {"test29/", TEST29},
                {"dc/", DC},         {"2.", TEST06},      {"3.", TEST19},      {"4.", TEST22}};

/* What follows the lower-case word at the beginning of the text, or NULL. Case is ignored, and _ stands for / too. */
static const char *after(const char *word, const char *text)
{
    for (; *word; word++, text++) {
        const char lower = 'A' <= *text && *text <= 'Z' ? *text - 'A' + 'a' : *text;
        if (lower != *word && !(lower == '_' && *word == '/')) return NULL;
    }
    return text;
}

/* 0 if the key is no problem's. */
static int number_of(int collection, const char *key)
{
    const char *rest = collection == DC ? after("acad", key) : NULL;
    if (rest) return *rest ? 0 : ACAD;
    const size_t digits = strspn(key, "0123456789");
    const int number = digits <= 2 && !key[digits] ? atoi(key) : 0;
    return collection == DC && number == ACAD ? 0 : number;
}

static int refuse_size(const char *id, const allowed_sizes *sizes, int n)
{
    if (sizes->least == sizes->most) return lvtest_fail("%s has %d variables, but n is %d", id, sizes->usual, n);
    if (sizes->least + sizes->step == sizes->most)
        return lvtest_fail("%s takes n = %d or %d, got %d", id, sizes->least, sizes->most, n);
    return lvtest_fail("%s takes n = %d, %d, ..., %d, got %d", id, sizes->least, sizes->least + sizes->step,
                       sizes->most, n);
}

int lvtest_problem_of(const char *id, int n, int edition, problem *p)
{
    if (!id) return lvtest_fail("the id is a null pointer");
    for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++) {
        const int collection = prefixes[i].collection;
        const char *key = after(prefixes[i].prefix, id);
        const int number = key ? number_of(collection, key) : 0;
        if (!number) continue;
        allowed_sizes sizes;
        lvtest_allowed_sizes(&collection, &number, &sizes);
        if (!sizes.usual) break;
        if (n == 0) n = sizes.usual;
        if (!allows(&sizes, n)) return refuse_size(id, &sizes, n);
        lvtest_describe(&collection, &number, &edition, &n, p);
        return 1;
    }
    return lvtest_fail("unknown problem '%.40s'; the ids are those of test06, test19, test22, hmm, test29 and dc, "
                       "such as hmm/3, which `lvtest list` shows", id);
}
