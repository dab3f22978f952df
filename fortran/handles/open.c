/* What depends on the library's edition, which is the macro EDITION. */
#include <string.h>

#include "handles.h"

int lvtest_open(const char *id, int n) { return lvtest_open_in(EDITION, id, n); }

/* For Fortran, which pads a string with blanks, and passes its length last. n is NULL if it is left out. */
int lvtest_open_(const char *id, const int *n, size_t length)
{
    char text[64] = "";
    while (length > 0 && id[length - 1] == ' ') length--;
    memcpy(text, id, length < sizeof text ? length : sizeof text - 1);
    return lvtest_open(text, n ? *n : 0);
}
