test_that("forked children search, whether or not their parent has", {
  process <- start_r(bquote({
    edges <- .(random_edges(50))
    search <- function(seed) cluster_modcsa(edges, seed = seed, max_trials = 10)
    memberships <- function(results) lapply(results, function(result) result$membership)
    early <- parallel::mclapply(1:4, search, mc.cores = 2)
    here <- lapply(1:4, search)
    late <- parallel::mclapply(1:4, mc.cores = 2, function(seed) {
      search(seed)
      gc()
      parallel::mclapply(c(seed, seed), search, mc.cores = 2)[[1]]
    })
    cat(identical(memberships(early), memberships(here)), identical(memberships(late), memberships(here)), "\n")
    write <- function(result) tryCatch(modcsa_write(result, tempfile()), modcsa_error = function(error) "refused")
    in_children <- unlist(parallel::mclapply(here[1:2], write, mc.cores = 2))
    cat(in_children, write(late[[1]]), file.exists(write(here[[1]])), "\n")
  }))
  expect_equal(output_of(process), c("TRUE TRUE ", "refused refused refused TRUE "))
})

test_that("the C code protects what it allocates, under gctorture", {
  graph <- list(table = modcsa:::table_of(triangles()))
  request <- modcsa:::encode(list(operation = "read", withNames = TRUE, graph = graph))
  modcsa:::ensure_engine()
  routines <- as.list(asNamespace("modcsa"))
  on.exit(gctorture(FALSE))
  gctorture(TRUE)
  call <- .Call(routines$C_begin_call, request$json, request$vectors)
  # From here on, only the call keeps its request and vectors.
  request <- NULL
  .Call(routines$C_wait_for_call, call, 60)
  progress <- .Call(routines$C_call_progress, call)
  reply <- .Call(routines$C_take_reply, call)
  handle <- .Call(routines$C_hold_handle, 1e9)
  held <- .Call(routines$C_handle_number, handle)
  .Call(routines$C_release_handle, handle)
  released <- .Call(routines$C_handle_number, handle)
  # Nothing keeps this handle, so its finalizer runs among the collections.
  .Call(routines$C_hold_handle, 2e9)
  addresses <- .Call(routines$C_free_addresses)
  fault <- .Call(routines$C_load_engine, "/no/such/engine")
  gctorture(FALSE)
  expect_equal(progress, "")
  expect_equal(c(held, released), c(1e9, 0))
  expect_type(addresses, "double")
  expect_match(fault, "/no/such/engine")
  expect_equal(modcsa:::unpacked(reply$buffers[[2]]), c("a", "b", "c", "x", "y", "z"))
})

test_that("a search survives frequent collections", {
  process <- start_r(quote({
    gctorture2(200)
    cat(cluster_modcsa(data.frame(from = c(1, 2, 4, 5), to = c(2, 3, 5, 6)), roles = TRUE)$membership, "\n")
  }))
  expect_equal(output_of(process), "1 1 1 2 2 2 ")
})

test_that("a saved result reads back in a new process, in the C locale", {
  edges <- data.frame(from = c("\u00e9", "b", "x", "y"), to = c("b", "c", "y", "z"))
  path <- tempfile()
  saveRDS(list(edges = edges, found = cluster_modcsa(edges)), path)
  process <- start_r(before = "export LC_ALL=C", bquote({
    saved <- readRDS(.(path))
    Encoding(saved$edges$from) <- "unknown"
    again <- cluster_modcsa(saved$edges, previous = saved$found)
    cat(as.data.frame(saved$found)$community, again$changes$arrived, "\n")
    cat(tryCatch(modcsa_write(saved$found, tempfile()), modcsa_error = function(error) "refused"), "\n")
  }))
  expect_equal(output_of(process), c("1 1 1 2 2 2 0 ", "refused "))
})

test_that("an interrupt ends a search, and keeps its best", {
  process <- start_r(quote({
    ring <- data.frame(from = 1:500, to = c(2:500, 1))
    tryCatch(cluster_modcsa(ring, time_limit = "1h", progress = TRUE), interrupt = function(condition) NULL)
    cat(modcsa_interrupted()$stop_reason, cluster_modcsa(ring, effort = "quick")$vcount, "\n")
  }))
  on.exit(process$kill())
  expect_match(wait_for_line(process, "modcsa:"), "score")
  process$interrupt()
  output <- output_of(process)
  expect_match(output, "cancelled 500", all = FALSE)
})

test_that("a limit on addresses does not end R", {
  skip_on_os("mac")
  code <- quote(cat(cluster_modcsa(data.frame(from = 1:6, to = c(2:6, 1)), workers = 2)$ecount, "\n"))
  expect_equal(output_of(start_r(code, before = "export OPENBLAS_NUM_THREADS=1 && ulimit -v 4000000")), "6 ")
})
