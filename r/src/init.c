/* The functions that R/native.R calls. They pass R's vectors to the engine without a copy, and copy its replies back. */
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

#define R_NO_REMAP
#include <R.h>
#include <R_ext/Rdynload.h>
#include <Rinternals.h>

#include "engine.h"

/* A pointer's tag is the process that made it. It stands for nothing in a forked child, or after it was saved and read. */
static SEXP own_pointer(void *address, SEXP kept, R_CFinalizer_t finalizer)
{
    SEXP process = PROTECT(Rf_ScalarInteger(getpid()));
    SEXP pointer = PROTECT(R_MakeExternalPtr(address, process, kept));
    R_RegisterCFinalizerEx(pointer, finalizer, FALSE);
    UNPROTECT(2);
    return pointer;
}

static void *own_address(SEXP pointer)
{
    bool is_own = TYPEOF(pointer) == EXTPTRSXP && Rf_asInteger(R_ExternalPtrTag(pointer)) == getpid();
    return is_own ? R_ExternalPtrAddr(pointer) : NULL;
}

static SEXP load_engine(SEXP path)
{
    const char *fault = engine_load(Rf_translateChar(STRING_ELT(path, 0)));
    return fault == NULL ? R_NilValue : Rf_mkString(fault);
}

static SEXP free_addresses(void)
{
    return Rf_ScalarReal(engine_free_addresses());
}

static void finalize_handle(SEXP pointer)
{
    void *handle = own_address(pointer);
    if (handle != NULL) {
        R_ClearExternalPtr(pointer);
        engine_release((intptr_t)handle);
    }
}

static SEXP hold_handle(SEXP number)
{
    return own_pointer((void *)(intptr_t)Rf_asReal(number), R_NilValue, finalize_handle);
}

/* It is 0 for a handle that stands for nothing. */
static SEXP handle_number(SEXP pointer)
{
    return Rf_ScalarReal((double)(intptr_t)own_address(pointer));
}

static SEXP release_handle(SEXP pointer)
{
    finalize_handle(pointer);
    return R_NilValue;
}

static modcsa_buffer buffer_of(SEXP vector)
{
    switch (TYPEOF(vector)) {
    case RAWSXP:
        return (modcsa_buffer){RAW(vector), XLENGTH(vector), Rf_inherits(vector, "truth") ? MODCSA_BOOL : MODCSA_BYTES};
    case INTSXP:
        return (modcsa_buffer){INTEGER(vector), XLENGTH(vector), MODCSA_INT32};
    case REALSXP:
        return (modcsa_buffer){REAL(vector), XLENGTH(vector), Rf_inherits(vector, "integer64") ? MODCSA_INT64 : MODCSA_FLOAT64};
    default:
        Rf_error("modcsa cannot take a vector of the type %s.", Rf_type2char(TYPEOF(vector)));
    }
}

/* A reply has bytes, int32 and float64 only. */
static SEXP vector_of(modcsa_buffer buffer)
{
    SEXPTYPE type = buffer.type == MODCSA_INT32 ? INTSXP : buffer.type == MODCSA_FLOAT64 ? REALSXP : RAWSXP;
    SEXP vector = Rf_allocVector(type, buffer.length);
    if (buffer.length == 0) {
        return vector;
    }

    if (type == INTSXP) {
        memcpy(INTEGER(vector), buffer.data, buffer.length * sizeof(int));
    } else if (type == REALSXP) {
        memcpy(REAL(vector), buffer.data, buffer.length * sizeof(double));
    } else {
        memcpy(RAW(vector), buffer.data, buffer.length);
    }
    return vector;
}

static void finalize_call(SEXP pointer)
{
    engine_call *call = own_address(pointer);
    if (call != NULL) {
        R_ClearExternalPtr(pointer);
        engine_end(call);
        R_Free(call);
    }
}

static engine_call *call_at(SEXP pointer)
{
    engine_call *call = own_address(pointer);
    if (call == NULL) {
        Rf_error("This call of modcsa has ended, or belongs to another process.");
    }
    return call;
}

/* The pointer keeps the request and its vectors, so the caller must keep the pointer until the call has ended. */
static SEXP begin_call(SEXP request, SEXP vectors)
{
    int count = Rf_length(vectors);
    SEXP table = PROTECT(Rf_allocVector(RAWSXP, count * sizeof(modcsa_buffer)));
    modcsa_buffer *buffers = (modcsa_buffer *)RAW(table);
    for (int at = 0; at < count; at++) {
        buffers[at] = buffer_of(VECTOR_ELT(vectors, at));
    }

    SEXP kept = PROTECT(Rf_list3(request, vectors, table));
    SEXP pointer = PROTECT(own_pointer(NULL, kept, finalize_call));
    engine_call *call = R_Calloc(1, engine_call);
    call->request = CHAR(STRING_ELT(request, 0));
    call->buffers = buffers;
    call->count = count;
    R_SetExternalPtrAddr(pointer, call);
    if (!engine_begin(call)) {
        Rf_error("modcsa cannot start a thread.");
    }

    UNPROTECT(3);
    return pointer;
}

static SEXP wait_for_call(SEXP pointer, SEXP seconds)
{
    return Rf_ScalarLogical(engine_wait(call_at(pointer), Rf_asReal(seconds)));
}

static SEXP check_interrupt(void)
{
    R_CheckUserInterrupt();
    return R_NilValue;
}

static SEXP cancel_call(SEXP pointer)
{
    call_at(pointer)->control.cancel = 1;
    return R_NilValue;
}

/* The latest report's JSON. It is empty if there is none, or if one is being written. */
static SEXP call_progress(SEXP pointer)
{
    modcsa_control *control = &call_at(pointer)->control;
    char text[MODCSA_PROGRESS_BYTES + 1] = {0};
    int32_t version = control->version;
    atomic_thread_fence(memory_order_acquire);
    memcpy(text, control->progress, MODCSA_PROGRESS_BYTES);
    atomic_thread_fence(memory_order_acquire);
    return Rf_mkString(version % 2 == 0 && version == control->version ? text : "");
}

/* The status, the JSON and the buffers of a call that has ended, which is then freed. NULL if the memory ran out. */
static SEXP take_reply(SEXP pointer)
{
    const modcsa_reply *reply = call_at(pointer)->reply;
    if (reply == NULL) {
        return R_NilValue;
    }

    const char *names[] = {"status", "json", "buffers", ""};
    SEXP taken = PROTECT(Rf_mkNamed(VECSXP, names));
    SET_VECTOR_ELT(taken, 0, Rf_ScalarInteger(reply->status));
    SET_VECTOR_ELT(taken, 1, Rf_mkString(reply->json));
    SET_VECTOR_ELT(taken, 2, Rf_allocVector(VECSXP, reply->count));
    for (int at = 0; at < reply->count; at++) {
        SET_VECTOR_ELT(VECTOR_ELT(taken, 2), at, vector_of(reply->buffers[at]));
    }

    finalize_call(pointer);
    UNPROTECT(1);
    return taken;
}

#define ROUTINE(name, arguments) {#name, (DL_FUNC)&name, arguments}

void R_init_modcsa(DllInfo *library)
{
    static const R_CallMethodDef routines[] = {
        ROUTINE(load_engine, 1), ROUTINE(free_addresses, 0), ROUTINE(hold_handle, 1), ROUTINE(handle_number, 1),
        ROUTINE(release_handle, 1), ROUTINE(begin_call, 2), ROUTINE(wait_for_call, 2), ROUTINE(check_interrupt, 0),
        ROUTINE(cancel_call, 1), ROUTINE(call_progress, 1), ROUTINE(take_reply, 1), {NULL, NULL, 0}};
    R_registerRoutines(library, NULL, routines, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
}
