# Searches many graphs in one call.

modcsa_batch <- function(graphs, ..., group_column = NULL, weights = NULL, progress = interactive()) {
  given <- checked_options(list(...), c(reading_arguments, running_arguments, partition_arguments, "checkpoint"))
  request <- search_request(given)
  networks <- if (is.null(group_column)) {
    read_each(graphs, weights, given)
  } else {
    read_groups(graphs, group_column, weights, given)
  }
  on.exit(for (network in networks) release(network$handle))
  outcomes <- lapply(networks, function(network) {
    if (is_failure(network)) network else attempt(partitions_request(network, given))
  })
  sent <- which(!vapply(outcomes, is_failure, TRUE))
  request$graphs <- unname(Map(c, outcomes[sent], name = batch_names(networks)[sent]))

  convert <- function(reply) {
    heed(reply$notes, given)
    outcomes[sent] <- list(NULL)
    for (result in reply$results) {
      place <- sent[result$index + 1]
      result$index <- NULL
      outcomes[[place]] <- failure_of(result) %||% partition_of(result, networks[[place]], given)
    }
    structure(outcomes, class = "modcsa_batch")
  }
  batch <- call_engine("batch", request, convert, is_search = TRUE, progress = progress)
  batch[] <- Map(with_igraph_parts, batch, networks)
  warn_of_failures(batch)
  batch
}

is_failure <- function(outcome) {
  inherits(outcome, "error")
}

failure_of <- function(reply) {
  if (!is.null(reply[["status"]])) engine_error(reply$status, reply)
}

attempt <- function(work) {
  tryCatch(work, modcsa_error = identity)
}

batch_names <- function(batch) {
  if (can_name(names(batch))) names(batch) else as.character(seq_along(batch))
}

read_each <- function(graphs, weights, given) {
  if (is.character(graphs)) {
    graphs <- structure(as.list(graphs), names = names(graphs) %||% graphs)
  }
  if (!is.list(graphs) || is.data.frame(graphs) || inherits(graphs, "igraph")) {
    fail("`graphs` must be a list of graphs, a vector of paths, or one table with `group_column`.")
  }
  # A bad option is the call's fault, and not that of each graph.
  settings_of(given, is_reading = TRUE)
  lapply(graphs, function(graph) attempt(read_network(graph, weights, given)))
}

read_groups <- function(table, group_column, weights, given) {
  source <- source_of(table, weights, given)
  column <- option_text(group_column, "group_column", list(kind = "Text"))
  groups <- call_engine("read", c(read_request(source, given), groupColumn = column))$groups
  names(groups) <- vapply(groups, `[[`, "", "name")
  lapply(groups, function(group) failure_of(group) %||% network_of(group, source, given))
}

warn_of_failures <- function(batch) {
  failed <- which(vapply(batch, is_failure, TRUE))
  if (length(failed) > 0) {
    warn(
      length(failed), " of ", length(batch), " graphs failed, and the list has their errors. The first is ",
      batch_names(batch)[failed[1]], ": ", conditionMessage(batch[[failed[1]]])
    )
  }
}

as.data.frame.modcsa_batch <- function(x, ...) {
  column <- function(key, missing) {
    vapply(unname(unclass(x)), function(outcome) unclass(outcome)[[key]] %||% missing, missing)
  }
  data.frame(
    graph = batch_names(x), nodes = column("vcount", NA_real_), edges = column("ecount", NA_real_),
    score = column("score", NA_real_), communities = column("n_communities", NA_real_),
    stop_reason = column("stop_reason", NA_character_), error = column("message", NA_character_)
  )
}

print.modcsa_batch <- function(x, ...) {
  print(as.data.frame(x), row.names = FALSE)
  invisible(x)
}
