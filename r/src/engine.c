/*
 * R's own thread never enters the engine. So it stays free to notice an interrupt, and a forked child, which has only
 * that thread, inherits no part in the parent's runtime.
 */
#include "engine.h"

#include <dlfcn.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>

#define STACK_BYTES (8 << 20)
#define NANOSECONDS 1000000000L

static struct {
    int32_t (*version)(void);
    int32_t (*start)(void);
    modcsa_reply *(*call)(const char *, const modcsa_buffer *, int32_t, modcsa_control *);
    void (*free)(modcsa_reply *);
    void (*release)(int64_t);
} engine;

/* The thread, and any that it starts, blocks the signals whose handlers are R's and must run on R's thread. */
static bool start_thread(pthread_t *thread, void *(*work)(void *), void *argument)
{
    static const int of_r[] = {SIGINT, SIGPIPE, SIGCHLD, SIGUSR1, SIGUSR2, SIGPROF, SIGWINCH};
    sigset_t blocked, before;
    sigemptyset(&blocked);
    for (size_t at = 0; at < sizeof of_r / sizeof *of_r; at++) {
        sigaddset(&blocked, of_r[at]);
    }

    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    bool has_started = pthread_create(thread, &attributes, work, argument) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return has_started;
}

static void run_on_thread(void *(*work)(void *), void *argument)
{
    pthread_t thread;
    if (start_thread(&thread, work, argument)) {
        pthread_join(thread, NULL);
    }
}

static void *start_runtime(void *fault)
{
    const char **text = fault;
    if (engine.version() != MODCSA_VERSION) {
        *text = "it is from another version of modcsa";
    } else if (engine.start()) {
        *text = NULL;
    }
    return NULL;
}

/* Copies the address, since ISO C has no cast from an object's pointer to a function's. */
static bool find(void *library, const char *name, void *function)
{
    void *address = dlsym(library, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

const char *engine_load(const char *path)
{
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    bool is_whole = library != NULL && find(library, "modcsa_version", &engine.version)
        && find(library, "modcsa_start", &engine.start) && find(library, "modcsa_call", &engine.call)
        && find(library, "modcsa_free", &engine.free) && find(library, "modcsa_release", &engine.release);
    if (!is_whole) {
        return dlerror();
    }

    /* The runtime ignores SIGPIPE as it starts, but R turns that signal into an error. */
    struct sigaction on_broken_pipe;
    sigaction(SIGPIPE, NULL, &on_broken_pipe);
    const char *fault = "no thread can be started";
    run_on_thread(start_runtime, &fault);
    sigaction(SIGPIPE, &on_broken_pipe, NULL);
    return fault;
}

double engine_free_addresses(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
        return -1;
    }

    for (size_t bytes = limit.rlim_cur; bytes > STACK_BYTES; bytes = bytes / 8 * 7) {
        void *trial = mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
        if (trial != MAP_FAILED) {
            munmap(trial, bytes);
            return (double)bytes;
        }
    }
    return 0;
}

static void *answer(void *argument)
{
    engine_call *call = argument;
    modcsa_reply *reply = engine.call(call->request, call->buffers, call->count, &call->control);
    pthread_mutex_lock(&call->lock);
    call->reply = reply;
    call->has_ended = true;
    pthread_cond_signal(&call->ended);
    pthread_mutex_unlock(&call->lock);
    return NULL;
}

bool engine_begin(engine_call *call)
{
    pthread_mutex_init(&call->lock, NULL);
    pthread_cond_init(&call->ended, NULL);
    pthread_t thread;
    if (!start_thread(&thread, answer, call)) {
        call->has_ended = true;
        return false;
    }

    pthread_detach(thread);
    return true;
}

bool engine_wait(engine_call *call, double seconds)
{
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    long nanoseconds = deadline.tv_nsec + (long)(seconds * NANOSECONDS);
    deadline.tv_sec += nanoseconds / NANOSECONDS;
    deadline.tv_nsec = nanoseconds % NANOSECONDS;

    pthread_mutex_lock(&call->lock);
    int status = 0;
    while (!call->has_ended && status == 0) {
        status = pthread_cond_timedwait(&call->ended, &call->lock, &deadline);
    }
    bool has_ended = call->has_ended;
    pthread_mutex_unlock(&call->lock);
    return has_ended;
}

static void *free_reply(void *reply)
{
    engine.free(reply);
    return NULL;
}

void engine_end(engine_call *call)
{
    run_on_thread(free_reply, call->reply);
    pthread_cond_destroy(&call->ended);
    pthread_mutex_destroy(&call->lock);
}

static void *release_handle(void *handle)
{
    engine.release(*(int64_t *)handle);
    return NULL;
}

void engine_release(int64_t handle)
{
    run_on_thread(release_handle, &handle);
}
