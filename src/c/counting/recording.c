/* Maps the recording's shared file, names the files in its folder, and stores labels there. */
#include "recording.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

recording *lvtest_recording;

static char folder[MAX_PATH_BYTES];

const char *lvtest_path_of(const char *stem, int64_t number, char path[FILE_PATH_BYTES])
{
    snprintf(path, FILE_PATH_BYTES, "%s/%s-%ld", folder, stem, (long)number);
    return path;
}

static int64_t write_label(const char *text)
{
    char path[FILE_PATH_BYTES];
    const int64_t number = ++lvtest_recording->labels;
    int64_t *file = lvtest_map(lvtest_path_of("label", number, path), sizeof *file + strlen(text));
    if (!file) {
        lvtest_recording->error = errno;
        return 0;
    }
    memcpy(file + 1, text, strlen(text));
    lvtest_unmap(file);
    return number;
}

/* A program has a few labels and many runs, so the latest labels are remembered. */
int64_t lvtest_number_of_label(const char *text)
{
    enum { REMEMBERED = 16, MAX_BYTES = 56 };
    static _Thread_local struct {
        int64_t number;
        char text[MAX_BYTES];
    } known[REMEMBERED];

    for (int i = 0; i < REMEMBERED; i++)
        if (known[i].number && !strcmp(known[i].text, text)) return known[i].number;
    const int64_t number = write_label(text);
    if (strlen(text) < MAX_BYTES) { /* a longer label gets a new file each time */
        known[number % REMEMBERED].number = number;
        strcpy(known[number % REMEMBERED].text, text);
    }
    return number;
}

void lvtest_join_recording(void)
{
    char path[FILE_PATH_BYTES];
    if (!lvtest_environment("LVTEST_RECORD", folder)) return;
    lvtest_recording = lvtest_map(lvtest_path_of("recording", LAYOUT, path), 0);
    if (lvtest_recording) return;
    fprintf(stderr,
            "lvtest: this process is not recorded: cannot use %s: %s. If the program was linked with another release "
            "than that of `lvtest record`, relink it\n",
            path, strerror(errno));
}
