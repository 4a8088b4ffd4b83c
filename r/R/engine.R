# Loads the compiled engine, once in each process.

session <- new.env(parent = emptyenv())

# A forked child inherits the engine's runtime without its threads. It loads a copy of the file, which starts its own.
ensure_engine <- function() {
  if (identical(session$process, Sys.getpid())) {
    return(invisible())
  }
  path <- system.file("native", "modcsa_native", package = "modcsa", mustWork = TRUE)
  if (!is.null(session$process)) {
    copy <- tempfile(paste0("modcsa-", Sys.getpid(), "-"))
    on.exit(unlink(copy))
    file.copy(path, copy)
    path <- copy
  }
  limits <- heap_limits()
  if (length(limits) > 0) {
    do.call(Sys.setenv, limits)
    on.exit(Sys.unsetenv(names(limits)), add = TRUE)
  }
  fault <- .Call(C_load_engine, path)
  if (!is.null(fault)) {
    fail("modcsa cannot load its engine: ", fault, ".", class = NULL)
  }
  session$process <- Sys.getpid()
  session$calls <- list()
  session$held_edges <- 0
}

# The runtime reserves addresses for its whole heap as it starts, and ends the process if `ulimit -v` forbids that.
heap_limits <- function() {
  free <- .Call(C_free_addresses)
  if (free < 0 || nzchar(Sys.getenv("DOTNET_GCHeapHardLimit"))) {
    return(list())
  }
  if (free < 512 * 2^20) {
    fail("modcsa needs 512 MB of address space to start, which this process's limit (ulimit -v) does not leave.",
      class = "modcsa_limit_error"
    )
  }
  # The rest is for the threads' stacks, for R and for forked children.
  megabytes <- free %/% (12 * 2^20) * 4
  list(
    DOTNET_GCHeapHardLimit = sprintf("%X00000", as.integer(megabytes)),
    DOTNET_GCRegionRange = sprintf("%X00000", as.integer(megabytes * 1.5)),
    # Without background collection, .NET 10 crashes when its heap reaches the end of so tight a range.
    DOTNET_gcConcurrent = "1"
  )
}

# A result keeps its graph in the engine, where R's collector does not count it. So a loop over large graphs collects.
note_held <- function(edges) {
  session$held_edges <- session$held_edges + edges
  if (session$held_edges > 5e7) {
    session$held_edges <- 0
    gc()
  }
}
