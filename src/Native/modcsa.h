/*
 * ModCsa's C interface, for bindings to other languages. docs/c-interface.md lists the requests.
 *
 * A request is JSON text, and so is its reply. Arrays travel beside the text, which refers to one as {"buffer": 0}.
 * A graph or a result stays in the library, and the text refers to it as {"handle": 1}.
 * The comments after the functions describe the objects inside requests and replies.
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

/*
 * GRAPHS
 *
 * The "graph" of a "read" has one of these keys. The same rules read a file, a table and a matrix, so a binding should
 * not decide what its user's columns mean.
 *
 *   path    A file's name. Read Parquet with the binding's own Arrow or pandas: its reader would add 27 MB.
 *   table   "columns" is a list of columns. The rows' labels are the column "rowLabels", or the first "indexColumns"
 *           columns. Set "headerIsText" if the columns' names may have been a file's first row.
 *   matrix  "rows" and "columns" are counts, and "values" is a buffer. "layout" is "dense" (by rows), "csr" or "csc"
 *           with "starts" and "indices", or "coo" with "rowIndices" and "columnIndices".
 *           Optional: the column "rowNames", and "columnNames" if they differ.
 *   edges   "nodes" is a count, and "sources" and "targets" are int32 buffers.
 *           Optional: the column "names", the lists of columns "attributes" and "nodeAttributes", "directed",
 *           and "isGraph" if parallel edges add up.
 *   layers  A list of graphs, each with a "name" and a table, a matrix or edges. Set "keepsOrder" beside the list
 *           if the layers are to stay in this order.
 *
 * Beside "graph", "nodes" is a node table, given as a "path" or a "table". Node sizes are the float64 buffer
 * "nodeSizes" in the input's order, or the attribute that "node-sizes" names in "reading".
 *
 * "find" and the graphs of a "batch" may have all these keys in place of a handle, which saves a call. The result then
 * has the reply of "read" under the key "read", without a handle.
 *
 * COLUMNS
 *
 * A column has an optional "name", and the keys for its kind:
 *
 *   numbers  "values" is a buffer of numbers or of truth values.
 *   text     "texts" is UTF-8 with a zero after each text. The int32 "codes" pick a text for each row, and are
 *            negative for a missing value. Without codes, each row has its own text. "isOrdered" is optional.
 *   times    "values" counts ticks, and "ticksPerSecond" is their unit. Set "isDate" if they count from 1970.
 *
 * PARTITIONS
 *
 * A partition has a "path", a "table", or int32 "labels" in the graph's order. A negative label is a node without a
 * community. Its optional "name" appears in messages. "initial" is a list of partitions.
 *
 * The communities of "previous", "first" and "second" keep their numbers and texts, so a reply's labels may be large
 * and have gaps. A file holds all that this needs. Beside a table or labels, these keys pass on the rest of a result:
 *
 *   paths            The labels are then indices into this list. Each item is a list of texts: a community's label
 *                    such as ["T cells"], or its path from the top of a tree such as ["3", "0"].
 *   communityLabels  As in the earlier reply.
 *   changes          As in the earlier reply. Only its "nextNumber" is read.
 *   leaves           For a tree: each leaf's "path", and its number in each of the "levels", as lists of numbers.
 *
 * REPLIES
 *
 * "options" gives each option's "name", "description" and "choices", from which a binding can make its arguments.
 *
 * "read" gives "places": the input's node i is the graph's node places[i]. These keys are in the input's order too:
 *
 *   With "withNames"      "names", packed as "texts" are, and "hasNumbers" if any name was given as a number.
 *                         "columns" says which of a table's columns held the sources, the targets and the layers.
 *                         If "fromMatrix" is true, it says which held the rows' labels, with -1 for "rowLabels".
 *   With sides or layers  "partOf", each node's index into "partNames".
 *   With "withEdges"      "sources", "targets" and "edgePlaces", which partition density needs.
 *
 * "read" with a "groupColumn" splits a table or its file into graphs. The reply has that column's index as
 * "groupColumn", and "groups". Each group has its "name", its "firstRow", and the keys of a reply or of a failure.
 * "complete" is false if the call was cancelled.
 *
 * "find" gives buffers for "labels" and "stability", for "nodes" within "robustness", and for "participation" and
 * "withinZ" within "roles". A nested result has "depth", and the buffers "levels" and "steps", which hold one level
 * after another. A step is -1 where its path has ended.
 *
 * "batch" gives the summary as "complete", "failed" and "graphs". A failed result has "status", "error" and "parts".
 *
 * COUNTING FROM ONE
 *
 * Numbers count from 0. For a language that counts from 1, set "countsFromOne" in these places:
 *
 *   a matrix or edges           Nodes without names are called by their numbers from 1.
 *   a table                     Messages count its rows from 1.
 *   previous, first and second  The partition's community 1 is the library's 0, unless it has a 0 itself.
 *   a "write" request           Communities count from 1 in every file but JSON.
 *
 * PROGRESS
 *
 * A search reports "score", "communities", "trials", "seconds" and "upperBound". During the searches for significance,
 * robustness or a tree, "furtherSearches" has "done" and "total". A batch reports "finished", "total" and "seconds".
 *
 * FEEDING A BATCH
 *
 * With "more": true, a "batch" goes on after the call, so that a binding can convert graphs while others are searched.
 * Make one call at a time on it. Such a batch keeps no summary, since each result has its own row's values.
 *
 *   1. The first call has the settings and "more", and gives the handle "batch". Later calls pass that handle.
 *   2. A call with "graphs" and "more" reads the graphs, and returns at once with the "results" that are ready.
 *      "room" says how many more graphs the batch can use. Without graphs, the call waits up to 50 ms for results.
 *   3. A call without "more" waits for the remaining results, and ends the batch.
 *
 * "stop": true ends the batch at once, with the results that are finished. Releasing the handle ends it too.
 */

#ifdef __cplusplus
}
#endif

#endif
