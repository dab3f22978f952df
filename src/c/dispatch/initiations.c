/* What follows each initiation by a link library.
 *
 * The authors' evaluation routines read a COMMON block that only their own initiation fills. Beside ours they give wrong
 * values, and no error. So a program that has the block, and an evaluation routine that is not ours, is stopped. Only
 * ELF lets a library ask.
 */
#define _GNU_SOURCE /* for dladdr */
#include "../counting/calls.h"

#ifdef __ELF__
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

/* Weak, so that no program need link libdl for our sake. */
#pragma weak dladdr

/* The address of a weak symbol is NULL if the program has none of that name. Each of our evaluation routines shares its
 * object file with a marker, so in a static link the marker is there only if the routine is ours. */
#define DECLARE(name) extern char name##_ __attribute__((weak)), lvtest_own_##name##_ __attribute__((weak))
DECLARE(tafu06); DECLARE(tagu06); DECLARE(tahd06);
DECLARE(tffu19); DECLARE(tfgu19); DECLARE(tfhd19);
DECLARE(tafu22); DECLARE(tagu22); DECLARE(tahd22);
extern char empr06_ __attribute__((weak)), empr19_ __attribute__((weak)), empr22_ __attribute__((weak));
extern char tiud06_ __attribute__((weak)), tiud19_ __attribute__((weak));
extern char tild22_ __attribute__((weak)), eild22_ __attribute__((weak));

/* Whether it lies in the same program or shared library as this code. A shared library has all the markers, though the
 * program may replace any of its routines. */
static int is_here(const void *address)
{
    static const char here = 0;
    Dl_info ours, theirs;
    if (!address) return 0;
    return !(dladdr && dladdr(&here, &ours) && dladdr(address, &theirs)) || ours.dli_fbase == theirs.dli_fbase;
}

static void require_own(int collection, const char *name, const void *routine, const void *marker)
{
    if (!routine || (marker && is_here(routine))) return;
    fprintf(stderr,
            "lvtest: this program has COMMON /EMPR%02d/ and its own %s, but calls lvtest's initiation, which does not "
            "fill that block. The values would be wrong. Leave out all the original routines of TEST%02d, or none.\n",
            collection, name, collection);
    exit(1);
}

#define REQUIRE_OWN(name, upper_case) require_own(collection, upper_case, &name##_, &lvtest_own_##name##_)

/* If the initiation routine of that name is not ours, we have been loaded beside a whole collection, and called apart. */
static void stop_if_mixed(int collection)
{
    if (collection == TEST06 && &empr06_ && is_here(&tiud06_)) {
        REQUIRE_OWN(tafu06, "TAFU06");
        REQUIRE_OWN(tagu06, "TAGU06");
        REQUIRE_OWN(tahd06, "TAHD06");
    } else if (collection == TEST19 && &empr19_ && is_here(&tiud19_)) {
        REQUIRE_OWN(tffu19, "TFFU19");
        REQUIRE_OWN(tfgu19, "TFGU19");
        REQUIRE_OWN(tfhd19, "TFHD19");
    } else if (collection == TEST22 && &empr22_ && (is_here(&tild22_) || is_here(&eild22_))) {
        REQUIRE_OWN(tafu22, "TAFU22");
        REQUIRE_OWN(tagu22, "TAGU22");
        REQUIRE_OWN(tahd22, "TAHD22");
    }
}
#else
static void stop_if_mixed(int collection) { (void)collection; }
#endif

void lvtest_after_initiation(int edition, int collection, int next, int n, int ierr)
{
    stop_if_mixed(collection);
    if (ierr == 0) lvtest_initiated(edition, collection, next, n);
}
