/*
 * ModCsa's C interface, for bindings to other languages. docs/c-interface.md lists the requests.
 *
 * A request is JSON text, and so is its reply. Arrays travel beside the text, which refers to one as {"buffer": 0}.
 * A graph or a result stays in the library, and the text refers to it as {"handle": 1}.
 */
#ifndef MODCSA_H
#define MODCSA_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* It rises when a program that was built with this header could no longer use the library. */
#define MODCSA_VERSION 1

#define MODCSA_PROGRESS_BYTES 1024

typedef enum {
    MODCSA_BYTES = 0,
    MODCSA_BOOL = 1, /* A byte each, which is 0 for false. */
    MODCSA_INT32 = 2, /* In a column, the least value marks a missing one. */
    MODCSA_INT64 = 3,
    MODCSA_FLOAT32 = 4, /* In a column, NaN marks a missing value. */
    MODCSA_FLOAT64 = 5
} modcsa_type;

typedef enum {
    MODCSA_OK = 0,
    MODCSA_BAD_INPUT = 1, /* The user's graph, partition or option cannot be used. */
    MODCSA_TOO_LARGE = 2, /* It is past a limit, or does not fit in memory. */
    MODCSA_FILE_ERROR = 3, /* A file could not be written. */
    MODCSA_BAD_REQUEST = 4, /* The binding's fault: a key is missing, a buffer has another type, or a handle is unknown. */
    MODCSA_INTERNAL_ERROR = 5
} modcsa_status;

typedef struct {
    const void *data;
    int64_t length; /* In items, and not in bytes. */
    int32_t type; /* A modcsa_type. */
} modcsa_buffer;

typedef struct {
    int32_t status; /* A modcsa_status. */
    int32_t count; /* Of buffers. */
    const modcsa_buffer *buffers;
    const char *json;
    const char *error; /* UTF-8 that is fit to show to a user, or NULL if the status is MODCSA_OK. */
} modcsa_reply;

/* Memory that both sides use during a call, so that neither has to call the other. Fill it with zeros first. */
typedef struct {
    volatile int32_t cancel; /* Set it from any thread. A search or a proof then replies with its best so far. */
    volatile int32_t version; /* It rises with each report, and is odd while one is being written. */
    char progress[MODCSA_PROGRESS_BYTES]; /* JSON, ended by a zero. */
} modcsa_control;

/* The library's MODCSA_VERSION. */
int32_t modcsa_version(void);

/* Call it once, from one thread, before any of the functions below. It returns 0 if it failed. */
int32_t modcsa_start(void);

/*
 * Blocks until the request is answered. Any number of threads may call it at once. The buffers are not copied, and must
 * not change until it returns. The control may be NULL. It returns NULL only if there is no memory even for an error.
 */
modcsa_reply *modcsa_call(const char *request, const modcsa_buffer *buffers, int32_t count, modcsa_control *control);

/* Frees a reply with its texts and buffers, but not its handles. It ignores NULL. */
void modcsa_free(modcsa_reply *reply);

/* Lets go of a graph or a result, or ends a batch. It ignores a handle that is unknown, and a call that still uses it is not harmed. */
void modcsa_release(int64_t handle);

#ifdef __cplusplus
}
#endif

#endif
