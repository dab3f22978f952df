/* The functions of system.h: first for Windows, then for POSIX, then those that both share. */
#define _FILE_OFFSET_BITS 64
#include "system.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#ifdef _WIN32
#include <windows.h>

#define sched_yield SwitchToThread

/* The C library's open would not let the file be deleted while it is mapped. */
static int open_file(const char *path, int create)
{
    wchar_t wide[MAX_PATH_BYTES] = L"";
    MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, MAX_PATH_BYTES);
    const DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
    const HANDLE file = CreateFileW(wide, GENERIC_READ | GENERIC_WRITE, sharing, NULL,
                                    create ? CREATE_NEW : OPEN_EXISTING, FILE_ATTRIBUTE_TEMPORARY, NULL);
    if (file != INVALID_HANDLE_VALUE) return _open_osfhandle((intptr_t)file, _O_BINARY);
    errno = GetLastError() == ERROR_DISK_FULL ? ENOSPC : create ? EACCES : ENOENT;
    return -1;
}

static void *map_file(int file, int64_t size)
{
    const HANDLE mapping = CreateFileMappingW((HANDLE)_get_osfhandle(file), NULL, PAGE_READWRITE, 0, 0, NULL);
    void *memory = mapping ? MapViewOfFile(mapping, FILE_MAP_WRITE, 0, 0, size) : NULL;
    if (mapping) CloseHandle(mapping);
    if (!memory) errno = ENOMEM;
    return memory;
}

void lvtest_unmap(void *memory) { UnmapViewOfFile(memory); }

int lvtest_environment(const char *name, char value[MAX_PATH_BYTES])
{
    enum { MAX_NAME = 64 };
    wchar_t wide_name[MAX_NAME], wide[MAX_PATH_BYTES];
    MultiByteToWideChar(CP_UTF8, 0, name, -1, wide_name, MAX_NAME);
    const DWORD length = GetEnvironmentVariableW(wide_name, wide, MAX_PATH_BYTES);
    return length && length < MAX_PATH_BYTES && WideCharToMultiByte(CP_UTF8, 0, wide, -1, value, MAX_PATH_BYTES, 0, 0);
}

int64_t lvtest_process_id(void) { return GetCurrentProcessId(); }
uint64_t lvtest_thread_id(void) { return GetCurrentThreadId(); }
void lvtest_after_fork(void (*function)(void)) { (void)function; }

int64_t lvtest_parent_id(void) { return 0; }
int lvtest_was_forked(void) { return 0; }

int64_t lvtest_give_handle(int64_t pid, const char *path, int64_t number)
{
    (void)path, (void)number;
    HANDLE given = NULL;
    const HANDLE other = OpenProcess(PROCESS_DUP_HANDLE, FALSE, pid);
    if (!other) return 0;
    const DWORD access = SYNCHRONIZE | PROCESS_QUERY_INFORMATION;
    DuplicateHandle(GetCurrentProcess(), GetCurrentProcess(), other, &given, access, FALSE, 0);
    CloseHandle(other);
    return (intptr_t)given;
}

static DWORD key;
static int create_key(void (*function)(void *)) { return (key = FlsAlloc(function)) != FLS_OUT_OF_INDEXES; }

/* Windows calls the function also for the thread that ends the process, even by abort. POSIX does not. */
static DWORD main_thread;
__attribute__((constructor(101))) static void note_main_thread(void) { main_thread = GetCurrentThreadId(); }
static void set_key(void *data) { FlsSetValue(key, GetCurrentThreadId() == main_thread ? NULL : data); }
static void delete_key(void) { FlsFree(key); }

#else
#include <pthread.h>
#include <sched.h>
#include <sys/mman.h>

static int open_file(const char *path, int create)
{
    return open(path, O_RDWR | O_CLOEXEC | (create ? O_CREAT | O_EXCL : 0), 0600);
}

static void *map_file(int file, int64_t size)
{
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    return memory == MAP_FAILED ? NULL : memory;
}

void lvtest_unmap(void *memory) { munmap(memory, *(int64_t *)memory); }

int lvtest_environment(const char *name, char value[MAX_PATH_BYTES])
{
    const char *found = getenv(name);
    return found && *found && strlen(found) < MAX_PATH_BYTES && strcpy(value, found);
}

/* Before glibc 2.34 these are in libpthread, which a driver without threads must not have to link. */
#ifdef __GLIBC__
#pragma weak pthread_key_create
#pragma weak pthread_key_delete
#pragma weak pthread_setspecific
#define HAS_THREADS (pthread_key_create != NULL)
#else
#define HAS_THREADS 1
#endif

#ifdef __GLIBC__
/* So is pthread_atfork, before glibc 2.28. It only calls this function, which is in libc and in the Linux Standard Base. */
int __register_atfork(void (*before)(void), void (*in_parent)(void), void (*in_child)(void), void *library);
extern void *__dso_handle __attribute__((visibility("hidden")));

void lvtest_after_fork(void (*function)(void)) { __register_atfork(NULL, NULL, function, &__dso_handle); }
#else
void lvtest_after_fork(void (*function)(void)) { pthread_atfork(NULL, NULL, function); }
#endif

int64_t lvtest_parent_id(void) { return getppid(); }

#ifdef __linux__
#include <sys/socket.h>
#include <sys/un.h>

int lvtest_was_forked(void)
{
    const unsigned long forked_without_exec = 0x40; /* PF_FORKNOEXEC, among the flags that proc(5) describes */
    enum { NAME_FIELD = 2, FLAGS_FIELD = 9 };
    char text[512] = ""; /* ample for the fields up to the flags */
    const int file = open("/proc/self/stat", O_RDONLY | O_CLOEXEC);
    if (file < 0) return 0;
    const int length = read(file, text, sizeof text - 1);
    close(file);
    const char *field = length > 0 ? strrchr(text, ')') : NULL; /* which ends the name; that may hold blanks */
    for (int number = NAME_FIELD; field && number < FLAGS_FIELD; number++) field = strchr(field + 1, ' ');
    unsigned long flags = 0;
    while (field && '0' <= *++field && *field <= '9') flags = 10 * flags + (*field - '0');
    return (flags & forked_without_exec) != 0;
}

/* It never waits. Without the handle, the recorder goes by the process's own note. */
int64_t lvtest_give_handle(int64_t pid, const char *path, int64_t number)
{
    enum { PIDFD_OPEN = 434 }; /* the number of this system call on x86-64 and ARM, which older headers lack */
    (void)pid;
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    if (strlen(path) >= sizeof address.sun_path) return 0;
    strcpy(address.sun_path, path);
    const int handle = syscall(PIDFD_OPEN, getpid(), 0);
    if (handle < 0) return 0;

    union {
        struct cmsghdr header;
        char bytes[CMSG_SPACE(sizeof handle)];
    } control = {.header = {.cmsg_len = CMSG_LEN(sizeof handle), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS}};
    memcpy(CMSG_DATA(&control.header), &handle, sizeof handle);
    const struct msghdr message = {.msg_iov = &(struct iovec){&number, sizeof number},
                                   .msg_iovlen = 1,
                                   .msg_control = &control,
                                   .msg_controllen = sizeof control};
    const int sender = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (connect(sender, (struct sockaddr *)&address, sizeof address) == 0) sendmsg(sender, &message, MSG_NOSIGNAL);
    close(sender);
    close(handle);
    return 0;
}
#else
int64_t lvtest_give_handle(int64_t pid, const char *path, int64_t number)
{
    (void)pid, (void)path, (void)number;
    return 0;
}

#ifdef __APPLE__
#include <sys/sysctl.h>

int lvtest_was_forked(void)
{
    int name[] = {CTL_KERN, KERN_PROC, KERN_PROC_PID, getpid()};
    struct kinfo_proc process;
    size_t size = sizeof process;
    return sysctl(name, sizeof name / sizeof *name, &process, &size, NULL, 0) == 0 && !(process.kp_proc.p_flag & P_EXEC);
}
#else
int lvtest_was_forked(void) { return 0; }
#endif
#endif

static int64_t process_id; /* getpid is a system call, too slow for each evaluation */
static void read_process_id(void) { process_id = getpid(); }

int64_t lvtest_process_id(void)
{
    if (!process_id) {
        lvtest_after_fork(read_process_id);
        read_process_id();
    }
    return process_id;
}

/* Each thread has its own errno, so the address tells threads apart. A fork keeps that address, so the process id is
 * mixed into the high bits. */
enum { PROCESS_ID_SHIFT = 40 };
uint64_t lvtest_thread_id(void) { return (uint64_t)lvtest_process_id() << PROCESS_ID_SHIFT ^ (uintptr_t)&errno; }

static pthread_key_t key;
static int create_key(void (*function)(void *)) { return HAS_THREADS && pthread_key_create(&key, function) == 0; }
static void set_key(void *data) { pthread_setspecific(key, data); }
static void delete_key(void) { pthread_key_delete(key); }
#endif

static _Atomic int64_t key_lock;
static void (*_Atomic at_thread_exit)(void *);

static void on_thread_exit(void *data)
{
    void (*function)(void *) = at_thread_exit;
    if (function && data) function(data);
}

void lvtest_at_thread_exit(void (*function)(void *), void *data)
{
    lock(&key_lock);
    if (!at_thread_exit && create_key(on_thread_exit)) at_thread_exit = function;
    if (at_thread_exit) set_key(data);
    unlock(&key_lock);
}

/* A thread that ends later must not call into a library that has been unloaded. */
__attribute__((destructor)) static void forget_thread_exits(void)
{
    if (atomic_exchange(&at_thread_exit, NULL)) delete_key();
}

static int write_all(int file, const void *data, int size)
{
    for (int written; size > 0; size -= written, data = (const char *)data + written)
        if ((written = write(file, data, size)) < 0) {
            if (errno != EINTR) return 0;
            written = 0;
        }
    return 1;
}

/* Writes the size, and zeros up to it. */
static int fill(int file, int64_t size)
{
    static char zeros[1 << 16];
    int done = write_all(file, &size, sizeof size);
    for (int64_t left = size - sizeof size; done && left > 0; left -= sizeof zeros)
        done = write_all(file, zeros, left < (int64_t)sizeof zeros ? left : (int64_t)sizeof zeros);
    return done;
}

/* Another process may be filling the file just now. */
static int read_size(int file, int64_t *size)
{
    errno = EAGAIN;
    return read(file, size, sizeof *size) == sizeof *size && *size > 0 && lseek(file, 0, SEEK_END) >= *size;
}

void *lvtest_map(const char *path, int64_t size)
{
    const int file = open_file(path, size > 0);
    if (file < 0) return NULL;
    void *memory = (size > 0 ? fill(file, size) : read_size(file, &size)) ? map_file(file, size) : NULL;
    const int error = errno; /* which close may change */
    close(file);
    errno = error;
    return memory;
}

int lvtest_write_at(const char *path, int64_t offset, const void *data, int size)
{
    const int file = open_file(path, 0);
    const int error = file >= 0 && lseek(file, offset, SEEK_SET) >= 0 && write_all(file, data, size) ? 0 : errno;
    if (file >= 0) close(file);
    return error;
}

double lvtest_now(void)
{
    struct timeval now;
    gettimeofday(&now, NULL);
    return now.tv_sec + 1e-6 * now.tv_usec;
}

/* Takes the lock over after a timeout, since its holder may have been killed. Living threads may contend for it for
 * any time, but are very unlikely to hold it at every one of so many tries. */
void lvtest_wait_for_lock(_Atomic int64_t *word)
{
    const double timeout = 3; /* seconds */
    for (const double since = lvtest_now(); atomic_exchange(word, 1) && lvtest_now() - since < timeout;) sched_yield();
}
