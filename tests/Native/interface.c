/* Uses the compiled library as a binding would. .ci/run builds it against the wheel's library and header. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "modcsa.h"

static int failures = 0;

#define CHECK(condition) \
    do { \
        if (!(condition)) { \
            fprintf(stderr, "line %d: %s\n", __LINE__, #condition); \
            failures++; \
        } \
    } while (0)

/* Two triangles, joined by the edge from 2 to 3. */
static const int32_t SOURCES[] = {0, 1, 2, 2, 3, 4, 5};
static const int32_t TARGETS[] = {1, 2, 0, 3, 4, 5, 3};
static const char READ[] =
    "{\"operation\": \"read\", \"graph\": {\"edges\": {\"nodes\": 6, \"sources\": {\"buffer\": 0}, \"targets\": {\"buffer\": 1}}}}";

/* The number that follows some text. A real binding would parse the JSON. */
static double number_after(const modcsa_reply *reply, const char *text) {
    const char *found = strstr(reply->json, text);
    if (found == NULL) {
        fprintf(stderr, "There is no %s in %s\n", text, reply->json);
        exit(1);
    }
    return strtod(found + strlen(text), NULL);
}

static int64_t read_triangles(void) {
    const modcsa_buffer ends[] = {{SOURCES, 7, MODCSA_INT32}, {TARGETS, 7, MODCSA_INT32}};
    modcsa_reply *reply = modcsa_call(READ, ends, 2, NULL);
    CHECK(reply->status == MODCSA_OK && reply->error == NULL);
    int64_t graph = (int64_t)number_after(reply, "\"graph\":{\"handle\":");
    modcsa_free(reply);
    return graph;
}

static modcsa_reply *find(int64_t graph, const char *settings, modcsa_control *control) {
    char request[256];
    snprintf(request, sizeof request, "{\"operation\": \"find\", \"graph\": {\"handle\": %lld}, \"settings\": %s}", (long long)graph, settings);
    return modcsa_call(request, NULL, 0, control);
}

static void expect_error(modcsa_reply *reply, modcsa_status status, const char *words) {
    if (reply->status != (int32_t)status || reply->error == NULL || strstr(reply->error, words) == NULL) {
        fprintf(stderr, "Expected status %d with '%s', and got %d: %s\n", status, words, reply->status, reply->json);
        failures++;
    }
    modcsa_free(reply);
}

static void a_search_gives_labels_and_progress(int64_t graph) {
    modcsa_control control = {0};
    modcsa_reply *reply = find(graph, "{}", &control);
    CHECK(reply->status == MODCSA_OK);
    double score = number_after(reply, "\"score\":");
    CHECK(score > 0.357142 && score < 0.357144);
    modcsa_buffer labels = reply->buffers[(int)number_after(reply, "\"labels\":{\"buffer\":")];
    const int32_t expected[] = {0, 0, 0, 1, 1, 1};
    CHECK(labels.type == MODCSA_INT32 && labels.length == 6 && memcmp(labels.data, expected, sizeof expected) == 0);
    CHECK(control.version > 0 && control.version % 2 == 0 && control.progress[0] == '{');
    modcsa_release((int64_t)number_after(reply, "\"reply\":{\"handle\":"));
    modcsa_free(reply);
}

static void a_result_is_tested(int64_t graph) {
    modcsa_reply *reply = find(graph, "{\"effort\": \"quick\", \"significance\": \"9\", \"robustness\": \"4\"}", NULL);
    CHECK(reply->status == MODCSA_OK && number_after(reply, "\"significance\":{\"nulls\":") == 9);
    CHECK(number_after(reply, "\"robustness\":{\"repeats\":") == 4);
    modcsa_buffer values = reply->buffers[(int)number_after(reply, "},\"nodes\":{\"buffer\":")];
    CHECK(values.type == MODCSA_FLOAT64 && values.length == 6);
    modcsa_free(reply);
}

static void a_cancelled_search_replies(int64_t graph) {
    modcsa_control control = {.cancel = 1};
    modcsa_reply *reply = find(graph, "{\"time-limit\": \"1h\"}", &control);
    CHECK(reply->status == MODCSA_OK && strstr(reply->json, "\"stopReason\":\"cancelled\"") != NULL);
    modcsa_free(reply);
}

static void a_batch_reports_a_bad_graph_and_loses_no_other(int64_t graph) {
    const modcsa_buffer ends[] = {{SOURCES, 7, MODCSA_INT32}, {TARGETS, 7, MODCSA_INT32}};
    char request[512];
    snprintf(request, sizeof request,
        "{\"operation\": \"batch\", \"graphs\": [{\"name\": \"lost\", \"graph\": {\"path\": \"no such file\"}}, {\"graph\": {\"handle\": %lld}},"
        "{\"graph\": {\"edges\": {\"nodes\": 7, \"sources\": {\"buffer\": 0}, \"targets\": {\"buffer\": 1}}}}]}", (long long)graph);
    modcsa_reply *reply = modcsa_call(request, ends, 2, NULL);
    CHECK(reply->status == MODCSA_OK && strstr(reply->json, "\"complete\":true,\"failed\":1,\"graphs\":[{\"name\":\"lost\"") != NULL);
    CHECK(number_after(reply, "{\"index\":0,\"status\":") == MODCSA_BAD_INPUT);
    CHECK(number_after(reply, "{\"name\":\"1\",\"nodes\":") == 6 && number_after(reply, "{\"name\":\"2\",\"nodes\":") == 7);
    CHECK(reply->buffers[(int)number_after(reply, "\"labels\":{\"buffer\":")].length == 6);
    modcsa_free(reply);
}

static void a_users_mistake_is_a_whole_c_string(int64_t graph) {
    expect_error(find(graph, "{\"resolution\": \"high\"}", NULL), MODCSA_BAD_INPUT, "resolution");
    expect_error(find(graph, "{\"objective\": \"before\\u0000after\"}", NULL), MODCSA_BAD_INPUT, "after");
}

static void a_bindings_mistake_is_refused(void) {
    const double reals[7] = {0};
    const modcsa_buffer wrong_type[] = {{SOURCES, 7, MODCSA_INT32}, {reals, 7, MODCSA_FLOAT64}};
    const modcsa_buffer wrong_length[] = {{SOURCES, 7, MODCSA_INT32}, {TARGETS, 6, MODCSA_INT32}};
    const modcsa_buffer no_data[] = {{SOURCES, 7, MODCSA_INT32}, {NULL, 7, MODCSA_INT32}};
    expect_error(modcsa_call(READ, wrong_type, 2, NULL), MODCSA_BAD_REQUEST, "Int32");
    expect_error(modcsa_call(READ, wrong_length, 2, NULL), MODCSA_BAD_REQUEST, "length");
    expect_error(modcsa_call(READ, no_data, 2, NULL), MODCSA_BAD_REQUEST, "buffer");
    expect_error(modcsa_call(READ, NULL, 0, NULL), MODCSA_BAD_REQUEST, "not given");
    expect_error(modcsa_call("{\"operation\": \"guess\"}", NULL, 0, NULL), MODCSA_BAD_REQUEST, "unknown operation");
    expect_error(modcsa_call("{", NULL, 0, NULL), MODCSA_BAD_REQUEST, "JSON");
}

static void a_released_graph_is_unknown(int64_t graph) {
    modcsa_release(graph);
    modcsa_release(graph);
    expect_error(find(graph, "{}", NULL), MODCSA_BAD_REQUEST, "handle");
}

int main(void) {
    if (modcsa_version() != MODCSA_VERSION || !modcsa_start()) {
        fprintf(stderr, "The library is of another version, or could not start.\n");
        return 1;
    }
    int64_t graph = read_triangles();
    a_search_gives_labels_and_progress(graph);
    a_result_is_tested(graph);
    a_cancelled_search_replies(graph);
    a_batch_reports_a_bad_graph_and_loses_no_other(graph);
    a_users_mistake_is_a_whole_c_string(graph);
    a_bindings_mistake_is_refused();
    a_released_graph_is_unknown(graph);
    modcsa_free(NULL);
    return failures > 0;
}
