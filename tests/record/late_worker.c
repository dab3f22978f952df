/* A pool whose workers load the library after they are forked. Usage: LIBRARY ENDING... */
#include <dlfcn.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* As R's handler does. */
static void report_crash(int number, siginfo_t *details, void *context)
{
    signal(number, SIG_DFL);
    raise(number);
}

static void work(const char *path, const char *ending)
{
    sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = report_crash, .sa_flags = SA_SIGINFO}, NULL);
    void *library = dlopen(path, RTLD_NOW);
    int (*open)(const char *, int) = dlsym(library, "lvtest_open");
    double (*value)(int, const double *) = dlsym(library, "lvtest_value");
    value(open("test19/3", 0), (double[]){1, 2});
    if (!strcmp(ending, "term")) raise(SIGTERM);
    if (!strcmp(ending, "stop")) exit(3);
    if (!strcmp(ending, "abort")) abort();
    if (!strcmp(ending, "segv")) raise(SIGSEGV);
    if (!strcmp(ending, "kill")) raise(SIGKILL);
    _exit(strcmp(ending, "fail") ? 0 : 4);
}

int main(int count, char **words)
{
    for (int i = 2; i < count; i++) {
        if (!fork()) work(words[1], words[i]);
        wait(NULL);
    }
}
