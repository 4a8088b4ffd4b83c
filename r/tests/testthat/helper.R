karate <- function(is_named = FALSE) {
  testthat::skip_if_not_installed("igraph")
  graph <- igraph::make_graph("Zachary")
  if (is_named) igraph::set_vertex_attr(graph, "name", value = paste0("n", 34:1)) else graph
}

triangles <- function() {
  data.frame(from = c("a", "b", "c", "c", "x", "y", "z"), to = c("b", "c", "a", "x", "y", "z", "x"))
}

# A graph with no clear communities, so that the answer depends on the seed and on the order of the nodes.
random_edges <- function(nodes = 200) {
  set.seed(5)
  ends <- unique(t(apply(matrix(sample(nodes, 8 * nodes, TRUE), ncol = 2), 1, sort)))
  ends <- ends[ends[, 1] != ends[, 2], ]
  data.frame(source = paste0("v", ends[, 1]), target = paste0("v", ends[, 2]), weight = sample(5, nrow(ends), TRUE))
}

by_name <- function(result) {
  structure(result$membership, names = result$names)[sort(result$names)]
}

command <- function() {
  testthat::skip_if_not_installed("processx")
  testthat::skip_if_not(nzchar(Sys.getenv("MODCSA_COMMAND")), "MODCSA_COMMAND does not name the modcsa command")
  Sys.getenv("MODCSA_COMMAND")
}

# Starts the code in a new R process. `before` is a shell command that runs first.
start_r <- function(code, before = "true") {
  testthat::skip_if_not_installed("processx")
  script <- tempfile(fileext = ".R")
  writeLines(c("library(modcsa)", deparse(code)), script)
  # A shell's background job ignores interrupts, and so would every process under it.
  launcher <- if (Sys.info()[["sysname"]] == "Linux") "env --default-signal=INT"
  line <- paste(before, "&& exec", launcher, shQuote(file.path(R.home("bin"), "Rscript")), shQuote(script))
  variables <- c("current", R_LIBS = paste(.libPaths(), collapse = ":"), R_TESTS = "")
  processx::process$new("sh", c("-c", line), stdout = "|", stderr = "2>&1", env = variables)
}

output_of <- function(process) {
  on.exit(process$kill(close_connections = FALSE))
  process$wait(120000)
  if (process$is_alive()) "It hangs." else process$read_all_output_lines()
}

wait_for_line <- function(process, pattern) {
  deadline <- Sys.time() + 60
  while (Sys.time() < deadline && process$is_incomplete_output()) {
    process$poll_io(1000)
    lines <- grep(pattern, strsplit(process$read_output(), "[\r\n]")[[1]], value = TRUE)
    if (length(lines) > 0) {
      return(lines[1])
    }
  }
  stop("The process did not print ", pattern)
}
