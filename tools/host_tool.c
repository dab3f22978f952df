/* A Windows program, for Wine, that runs the Linux cross tool of its own name: gfortran.exe runs PREFIX-gfortran.
 *
 * Wine can start a Linux program but cannot wait for it, so the output and the exit status come back in files.
 */
#include <stdio.h>
#include <string.h>
#include <windows.h>

/* Writes a word in single quotes, with any Windows path in it as Linux sees it. */
static void quote(FILE *script, const char *word)
{
    fputs(" '", script);
    for (; *word; word++) {
        const int is_drive = (*word == 'C' || *word == 'Z') && word[1] == ':' && (word[2] == '\\' || word[2] == '/');
        if (is_drive) fprintf(script, "'\"$WINEPREFIX\"'/dosdevices/%c:", *word++ - 'A' + 'a');
        else if (*word == '\'') fputs("'\\''", script);
        else fputc(*word == '\\' ? '/' : *word, script);
    }
    fputc('\'', script);
}

int main(int count, char **words)
{
    char own[MAX_PATH], folder[MAX_PATH], base[MAX_PATH], path[MAX_PATH + 16], command[2 * MAX_PATH];
    GetModuleFileNameA(NULL, own, sizeof own);
    *strrchr(own, '.') = 0;
    const char *name = strrchr(own, '\\') + 1;
    GetCurrentDirectoryA(sizeof folder, folder);
    sprintf(base, "/tmp/lvtest-tool-%lu-%lu", GetCurrentProcessId(), GetTickCount());

    sprintf(path, "Z:%s", base);
    FILE *file = fopen(path, "wb");
    fputs("cd", file);
    quote(file, folder);
    fprintf(file, " && " PREFIX "%s", strcmp(name, "cc") ? name : "gcc");
    for (int i = 1; i < count; i++) quote(file, words[i]);
    fputs(" >$0.out 2>&1; echo $? >$0.part; mv $0.part $0.status\n", file);
    fclose(file);

    STARTUPINFOA startup = {.cb = sizeof startup};
    PROCESS_INFORMATION process;
    sprintf(command, "sh %s", base);
    if (!CreateProcessA("Z:\\bin\\sh", command, NULL, NULL, FALSE, 0, NULL, NULL, &startup, &process)) return 127;

    int status = 127;
    sprintf(path, "Z:%s.status", base);
    for (int waited = 0; !(file = fopen(path, "r")); waited += 10, Sleep(10))
        if (waited > 300000) return 127;
    if (fscanf(file, "%d", &status) != 1) status = 127;
    fclose(file);
    remove(path);
    sprintf(path, "Z:%s.out", base);
    file = fopen(path, "r");
    for (int c; (c = fgetc(file)) != EOF;) fputc(c, status ? stderr : stdout);
    fclose(file);
    remove(path);
    sprintf(path, "Z:%s", base);
    remove(path);
    return status;
}
