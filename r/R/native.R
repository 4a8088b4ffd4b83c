# Requests to the engine, and their replies. docs/c-interface.md and modcsa.h list the keys.

poll_seconds <- 0.05

# After an interrupt, so long may the engine take to give its best so far.
stopping_seconds <- 0.5

# Marks a vector to travel beside the JSON.
buffer <- function(values) {
  structure(list(values), class = "modcsa_buffer")
}

is_alive <- function(handle) {
  .Call(C_handle_number, handle) > 0
}

release <- function(handle) {
  .Call(C_release_handle, handle)
}

# `convert` makes the function's value of the reply. With `is_search`, an interrupt keeps that of the best so far.
call_engine <- function(operation, request = list(), convert = identity, is_search = FALSE, progress = FALSE) {
  ensure_engine()
  forget_ended_calls()
  encoded <- encode(c(list(operation = operation), request))

  # A call that is left behind still reads its vectors, so it stays on the list until it has ended.
  suspendInterrupts({
    call <- .Call(C_begin_call, encoded$json, encoded$vectors)
    session$calls <- c(session$calls, call)
    on.exit(if (is_alive(call)) .Call(C_cancel_call, call))
  })
  withCallingHandlers(wait_for(call, progress), interrupt = function(condition) {
    session$interrupted <- NULL
    session$stopping <- NULL
    if (is_search) keep_best(call, convert)
  })
  convert(reply_of(call))
}

wait_for <- function(call, progress) {
  line <- progress_line(progress)
  on.exit(line$erase())
  while (!.Call(C_wait_for_call, call, poll_seconds)) {
    .Call(C_check_interrupt)
    line$show(.Call(C_call_progress, call))
  }
}

keep_best <- function(call, convert) {
  .Call(C_cancel_call, call)
  if (.Call(C_wait_for_call, call, stopping_seconds)) {
    session$interrupted <- tryCatch(suppressWarnings(convert(reply_of(call))), modcsa_error = function(error) NULL)
  } else {
    session$stopping <- list(call = call, convert = convert)
  }
}

modcsa_interrupted <- function() {
  stopping <- session$stopping
  if (!is.null(stopping) && is_alive(stopping$call)) {
    wait_for(stopping$call, progress = FALSE)
    keep_best(stopping$call, stopping$convert)
  }
  session$interrupted
}

# The handles in a reply that nobody took are released when R collects them.
forget_ended_calls <- function() {
  for (call in Filter(is_alive, session$calls)) {
    if (!identical(call, session$stopping$call) && .Call(C_wait_for_call, call, 0)) {
      tryCatch(reply_of(call), modcsa_error = identity)
    }
  }
  session$calls <- Filter(is_alive, session$calls)
}

reply_of <- function(call) {
  reply <- .Call(C_take_reply, call)
  session$calls <- Filter(is_alive, session$calls)
  if (is.null(reply)) {
    fail("The memory ran out.", class = "modcsa_limit_error")
  }
  keys <- decode(jsonlite::parse_json(reply$json), reply$buffers)
  if (reply$status != 0) {
    stop(engine_error(reply$status, keys))
  }
  keys
}

encode <- function(request) {
  found <- new.env()
  found$vectors <- list()
  refer <- function(value) {
    if (inherits(value, "modcsa_buffer")) {
      found$vectors[[length(found$vectors) + 1]] <- value[[1]]
      list(buffer = length(found$vectors) - 1L)
    } else if (is.list(value)) {
      lapply(value[!vapply(value, is.null, TRUE)], refer)
    } else if (is.character(value)) {
      as_utf8(value)
    } else if (typeof(value) == "externalptr") {
      list(handle = .Call(C_handle_number, value))
    } else {
      value
    }
  }
  json <- jsonlite::toJSON(refer(request), auto_unbox = TRUE, digits = NA)
  list(json = json, vectors = found$vectors)
}

decode <- function(value, buffers) {
  if (identical(names(value), "buffer")) {
    return(buffers[[value$buffer + 1]])
  }
  if (identical(names(value), "handle")) {
    return(.Call(C_hold_handle, value$handle))
  }
  is_list <- vapply(value, is.list, TRUE)
  value[is_list] <- lapply(value[is_list], decode, buffers)
  value
}
