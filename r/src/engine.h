/* The engine: the shared library behind modcsa.h. Nothing here touches R. */
#ifndef MODCSA_ENGINE_H
#define MODCSA_ENGINE_H

#include <pthread.h>
#include <stdbool.h>

#include "modcsa.h"

/* One request, which runs on a thread of its own. */
typedef struct {
    const char *request;
    modcsa_buffer *buffers;
    int32_t count;
    modcsa_control control;
    modcsa_reply *reply;
    bool has_ended;
    pthread_mutex_t lock;
    pthread_cond_t ended;
} engine_call;

/* Loads and starts the library. It returns NULL, or why it could not. */
const char *engine_load(const char *path);

/* The bytes of address space that a limit such as `ulimit -v` leaves, or -1 without a limit. */
double engine_free_addresses(void);

/* The call's request and buffers must stay as they are until it has ended. It returns false if no thread can start. */
bool engine_begin(engine_call *call);

/* Whether the call has ended, after waiting for at most this long. */
bool engine_wait(engine_call *call, double seconds);

/* Frees what an ended call holds, but not the call itself. */
void engine_end(engine_call *call);

void engine_release(int64_t handle);

#endif
