# cluster_modcsa, which stands in for igraph::cluster_leiden.

# The arguments that are not in the engine's catalogue: for reading a graph, for any search, and for partitions.
reading_arguments <- c("nodes", "vertex_weights")
running_arguments <- c("workers", "server", "token", "server_ca")
partition_arguments <- c("initial_membership", "fixed", "previous")

cluster_modcsa <- function(graph, ..., weights = NULL, resolution = NULL, initial_membership = NULL,
                           vertex_weights = NULL, objective_function = NULL, previous = NULL, fixed = NULL,
                           seed = NULL, progress = interactive(), resolution_parameter = NULL) {
  own <- list(
    resolution = resolution %||% resolution_parameter, initial_membership = initial_membership,
    previous = previous, fixed = fixed, seed = seed
  )
  # cluster_leiden's n_iterations and beta steer its own search, and mean nothing here.
  others <- c(reading_arguments, running_arguments, partition_arguments, "checkpoint", "n_iterations", "beta")
  options <- list(...)
  # cluster_leiden's second argument. If it stood before the dots, R would take `objective` for a short form of it.
  if (length(options) > 0 && !isTRUE(nzchar(names(options)[1])) && is.character(options[[1]])) {
    objective_function <- options[[1]]
    options[[1]] <- NULL
  }
  given <- checked_options(c(options, own), others)
  given <- with_igraph_objective(given, objective_function, vertex_weights)
  request <- search_request(given)
  network <- read_network(graph, weights, given)
  on.exit(release(network$handle))
  with_igraph_parts(find_in(network, request, given, progress), network)
}

find_in <- function(network, request, given, progress, first = 1L) {
  convert <- function(reply) partition_of(reply, network, given)
  request <- c(request, partitions_request(network, given, first))
  call_engine("find", request, convert, is_search = TRUE, progress = progress)
}

# As in cluster_leiden, vertex weights make the objective CPM, and the resolution of that is 1 unless it is given.
with_igraph_objective <- function(given, objective_function, vertex_weights) {
  asked <- tolower(objective_function)
  if (length(asked) > 0 && (!is.null(given[["objective"]]) || !isTRUE(asked %in% c("cpm", "modularity")))) {
    fail("`objective_function` must be \"CPM\" or \"modularity\", and cannot go with `objective`.")
  }
  if (!is.null(vertex_weights) && !is_na_alone(vertex_weights)) {
    if (identical(asked, "modularity")) {
      warn("Modularity has no vertex weights. As in cluster_leiden, the objective is CPM with these as sizes.")
    }
    asked <- "cpm"
    given$vertex_weights <- vertex_weights
  }
  if (length(asked) > 0 && is.null(given[["objective"]])) {
    given$objective <- asked
    given$resolution <- given[["resolution"]] %||% 1
  }
  given
}

# What scripts read from cluster_leiden's result, and igraph::modularity from any, whichever objective was optimised.
with_igraph_parts <- function(result, network) {
  if (!inherits(result, "communities")) {
    return(result)
  }
  result$nb_clusters <- result$n_communities
  result$quality <- if (result$objective %in% c("modularity", "cpm")) result$score %||% NaN
  if (is.null(result$modularity)) {
    request <- list(graph = network$handle, partition = partition_message(result$membership, "the result", network))
    score <- tryCatch(call_engine("score", request)$score, modcsa_input_error = function(error) NULL)
    result$modularity <- score %||% NaN
  }
  result
}
