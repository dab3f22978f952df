/* From an id or a name to a problem, by the rules of lvtest.get. */
#include <stdlib.h>
#include <string.h>

#include "handles.h"

enum { MAX_NAME = 40 }; /* longer than any */

/* Each may begin an id. The report's own numbers are 2.1 and so on. */
static const struct {
    const char *name;
    int collection;
    char section;
} collections[] = {{"test06", TEST06, '2'}, {"test19", TEST19, '3'}, {"test22", TEST22, '4'},
                   {"dc", DC, 0},           {"hmm", HMM, 0},         {"test29", TEST29, 0}};
enum { COLLECTIONS = sizeof collections / sizeof *collections, ANY = 0, OF_REPORT = -1 };

/* In lower case, and without spaces, hyphens and underscores. Empty if it is too long to be a name. */
static const char *plain(const char *text, size_t length, char result[MAX_NAME])
{
    int used = 0;
    for (size_t i = 0; i < length && used < MAX_NAME; i++)
        if (!strchr(" \t-_", text[i])) result[used++] = 'A' <= text[i] && text[i] <= 'Z' ? text[i] - 'A' + 'a' : text[i];
    result[used < MAX_NAME ? used : 0] = 0;
    return result;
}

static int is_same(const char *one, const char *other)
{
    char first[MAX_NAME], second[MAX_NAME];
    return *plain(one, strlen(one), first) && !strcmp(first, plain(other, strlen(other), second));
}

int lvtest_collection_named(const char *text, size_t length)
{
    char name[MAX_NAME];
    plain(text, length, name);
    for (int i = 0; i < COLLECTIONS; i++)
        if (!strcmp(name, collections[i].name)) return collections[i].collection;
    return 0;
}

/* The entries that a word may stand for. */
typedef struct {
    const catalogue_entry *first, *second;
} matches;

/* `scope` is a collection, OF_REPORT or ANY. Only within a collection may the word be a number. */
static matches find_in(int scope, const char *word)
{
    matches found = {0};
    word += strspn(word, " ");
    const size_t digits = strspn(word, "0123456789");
    const int is_number = scope > 0 && digits > 0 && digits <= 3 && !word[digits + strspn(word + digits, " ")];
    for (const catalogue_entry *entry = lvtest_catalogue; entry < lvtest_catalogue + CATALOGUE_LENGTH; entry++) {
        const int is_of_report = entry->collection <= TEST22;
        if (scope != ANY && scope != entry->collection && !(scope == OF_REPORT && is_of_report)) continue;
        const char *key = strchr(entry->id, '/') + 1;
        if (is_number ? atoi(word) == 0 || atoi(key) != atoi(word) : !is_same(word, entry->name)) continue;
        *(found.first ? &found.second : &found.first) = entry;
    }
    return found;
}

static matches find(const char *text)
{
    text += strspn(text, " ");
    const char *slash = strchr(text, '/');
    if (slash) {
        const int collection = lvtest_collection_named(text, slash - text);
        return collection ? find_in(collection, slash + 1) : (matches){0};
    }
    for (int i = 0; i < COLLECTIONS; i++)
        if (text[0] && text[0] == collections[i].section && text[1] == '.' && '1' <= text[2] && text[2] <= '9')
            return find_in(collections[i].collection, text + 2);

    /* The report's names come first, so that a further collection never takes a name away from them. */
    matches found = find_in(OF_REPORT, text);
    if (!found.first) found = find_in(ANY, text);
    /* A file's or a variable's name may spell an id as test06_1. */
    const size_t length = strcspn(text, "_:. -");
    const int collection = text[length] ? lvtest_collection_named(text, length) : 0;
    return found.first || !collection ? found : find_in(collection, text + length + 1);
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
    const matches found = find(id);
    if (found.second)
        return lvtest_fail("'%.40s' names more than one problem; ask for %s or %s", id, found.first->id,
                           found.second->id);
    if (!found.first)
        return lvtest_fail("unknown problem '%.40s'; give an id or a name of test06, test19, test22, hmm, test29 or dc, "
                           "such as hmm/3, which `lvtest list` shows", id);

    const catalogue_entry *entry = found.first;
    allowed_sizes sizes;
    lvtest_allowed_sizes(&entry->collection, &entry->number, &sizes);
    if (n == 0) n = sizes.usual;
    if (allows(&sizes, n)) {
        lvtest_describe(&entry->collection, &entry->number, &edition, &n, p);
        return 1;
    }
    /* At the sizes that the report's Hilbert problems do not take, their bare names stand for the scalable ones. */
    if (is_same(id, "MXHILB")) return lvtest_problem_of("hmm/2", n, edition, p);
    if (is_same(id, "L1HILB")) return lvtest_problem_of("test29/5", n, edition, p);
    return refuse_size(entry->id, &sizes, n);
}
