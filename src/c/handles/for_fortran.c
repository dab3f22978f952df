/* The functions that take or give text, in Fortran's convention: a string is padded with blanks, and its length is
 * passed last. include/lvtest.f90 declares them. */
#include <stdlib.h>
#include <string.h>

#include "handles.h"

enum { MAX_TEXT = 64 }; /* longer than any id, name or edition */

static size_t trimmed(const char *given, size_t length)
{
    while (length > 0 && given[length - 1] == ' ') length--;
    return length;
}

static const char *from_fortran(const char *given, size_t length, char text[MAX_TEXT])
{
    length = trimmed(given, length);
    if (length >= MAX_TEXT) length = MAX_TEXT - 1;
    memcpy(text, given, length);
    text[length] = 0;
    return text;
}

static void to_fortran(const char *text, char *result, size_t length)
{
    memset(result, ' ', length);
    memcpy(result, text, strlen(text) < length ? strlen(text) : length);
}

/* n is NULL if it is left out. */
int lvtest_open_(const char *id, const int *n, size_t length)
{
    char text[MAX_TEXT];
    return lvtest_open(from_fortran(id, length, text), n ? *n : 0);
}

int lvtest_open_edition_(const char *id, const int *n, const char *edition, size_t id_length, size_t edition_length)
{
    char id_text[MAX_TEXT], edition_text[MAX_TEXT];
    from_fortran(id, id_length, id_text);
    from_fortran(edition, edition_length, edition_text);
    return lvtest_open_edition(id_text, n ? *n : 0, edition_text);
}

/* The label is NULL if it is left out. */
void lvtest_begin_run_(const int *p, const char *label, size_t length)
{
    length = label ? trimmed(label, length) : 0;
    char *text = calloc(length + 1, 1);
    if (!text) {
        lvtest_fail("lvtest_begin_run: there is not enough memory for the label");
        return;
    }
    if (label) memcpy(text, label, length);
    lvtest_begin_run(*p, text);
    free(text);
}

void lvtest_id_(char *result, size_t length, const int *k) { to_fortran(lvtest_id(*k < 1 ? -1 : *k - 1), result, length); }
void lvtest_name_(char *result, size_t length, const int *p) { to_fortran(lvtest_name(*p), result, length); }
void lvtest_error_(char *result, size_t length) { to_fortran(lvtest_error(), result, length); }
