# Searches at several resolutions.

modcsa_sweep <- function(graph, resolutions, ..., weights = NULL, progress = interactive()) {
  if (!is.numeric(resolutions) || length(resolutions) == 0 || anyNA(resolutions)) {
    fail("`resolutions` must be numbers, such as 2^seq(-2, 2, 0.5), not ", shown(resolutions), ".")
  }
  given <- checked_options(list(...), c(reading_arguments, running_arguments, "initial_membership", "fixed"))
  request <- c(search_request(given), list(resolutions = buffer(as.double(resolutions))))
  network <- read_network(graph, weights, given)
  on.exit(release(network$handle))
  convert <- function(reply) sweep_of(reply, network, given)
  call_engine("sweep", c(request, partitions_request(network, given)), convert, is_search = TRUE, progress = progress)
}

sweep_of <- function(reply, network, given) {
  sweep <- plain_keys(reply)
  sweep$notes <- c(network$notes, heed(reply$notes, given))
  sweep$partitions <- lapply(reply$partitions, partition_of, network)
  sweep$table <- frame_of(reply$resolutions)
  verdicts <- vapply(reply$partitions, `[[`, "", "verdict")
  sweep$table$verdict <- verdicts[sweep$table$partition]
  sweep$table$recommended <- sweep$table$partition %in% reply$recommended
  sweep["recommended"] <- list(if (!is.null(reply$recommended)) sweep$partitions[[reply$recommended]])
  sweep$handle <- reply$reply
  structure(sweep, class = "modcsa_sweep")
}

as.data.frame.modcsa_sweep <- function(x, ...) {
  x$table
}

print.modcsa_sweep <- function(x, ...) {
  cat("modcsa: a sweep of ", x$objective, if (!x$complete) ", stopped early", "\n", sep = "")
  print(x$table, row.names = FALSE)
  invisible(x)
}
