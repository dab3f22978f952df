/* Threads share 40 handles, and have one each of their own. With an argument, another closes the shared ones meanwhile. */
#include <lvtest.h>
#include <stddef.h>

#ifdef _WIN32
#include <windows.h>
typedef HANDLE thread;
#define WORK(name) static DWORD WINAPI name(void *argument)
#define START(t, name, argument) (t = CreateThread(NULL, 0, name, argument, 0, NULL))
#define JOIN(t) WaitForSingleObject(t, INFINITE)
#else
#include <pthread.h>
typedef pthread_t thread;
#define WORK(name) static void *name(void *argument)
#define START(t, name, argument) pthread_create(&t, NULL, name, argument)
#define JOIN(t) pthread_join(t, NULL)
#endif

enum { SHARED = 40, THREADS = 4 };
static int shared[SHARED];

WORK(evaluate)
{
    const int k = *(int *)argument, own = lvtest_open("test19/3", 0);
    for (int round = 0; round < 10 * (k + 1); round++) {
        const double x[2] = {k, round};
        lvtest_value(own, x);
        for (int i = 0; i < SHARED; i++) lvtest_value(shared[i], x);
    }
    lvtest_close(own);
    return 0;
}

int main(int count, char **words)
{
    thread threads[THREADS];
    int numbers[THREADS] = {0, 1, 2, 3};
    (void)words;
    for (int i = 0; i < SHARED; i++) shared[i] = lvtest_open("hmm/3", 2);
    for (int k = 0; k < THREADS; k++) START(threads[k], evaluate, numbers + k);
    for (int i = 0; count > 1 && i < SHARED; i++) lvtest_close(shared[i]), lvtest_open("hmm/1", 1000);
    for (int k = 0; k < THREADS; k++) JOIN(threads[k]);
}
