#include "recording.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

recording *lvtest_recording;

static char folder[MAX_PATH_BYTES];

const char *lvtest_path_of(const char *stem, int64_t number, char path[2 * MAX_PATH_BYTES])
{
    snprintf(path, 2 * MAX_PATH_BYTES, "%s/%s-%ld", folder, stem, (long)number);
    return path;
}

void lvtest_join_recording(void)
{
    char path[2 * MAX_PATH_BYTES];
    if (!lvtest_environment("LVTEST_RECORD", folder)) return;
    lvtest_recording = lvtest_map(lvtest_path_of("recording", LAYOUT, path), 0);
    if (lvtest_recording) return;
    fprintf(stderr,
            "lvtest: this process is not recorded: cannot use %s: %s. If the program was linked with another release "
            "than that of `lvtest record`, relink it\n",
            path, strerror(errno));
}
