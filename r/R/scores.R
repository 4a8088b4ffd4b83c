# Scores, compares and proves anyone's partitions.

modcsa_score <- function(graph, partition, ..., weights = NULL, vertex_weights = NULL) {
  given <- checked_options(c(list(...), list(vertex_weights = vertex_weights)), c(reading_arguments, "vertex_weights"))
  network <- read_network(graph, weights, given)
  on.exit(release(network$handle))
  is_tree <- isTRUE(given[["nested"]])
  message <- (if (is_tree) named_message else partition_message)(partition, "partition", network)
  labels <- attr(message, "labels")
  reply <- call_engine("score", c(partitions_request(network, given), list(
    settings = settings_of(given), partition = required(message), withDetails = TRUE,
    communityNames = as.list(label_texts(labels))
  )))
  result <- partition_of(reply, network, given)
  result$details <- frame_of(reply$details)
  result$details$community <- own_communities(result$details$community, labels, is_text(partition))
  with_modularity(result, network)
}

required <- function(message) {
  message %||% fail("`partition` must not be NULL.")
}

# The communities of a score's details as the partition calls them.
own_communities <- function(texts, labels, is_file) {
  if (!is.null(labels)) {
    labels[match(texts, as_utf8(label_texts(labels)))]
  } else if (!is_file && are_numbers_from(texts, 0L)) {
    as.integer(texts) + 1L
  } else {
    texts
  }
}

modcsa_compare <- function(first, second, shared = FALSE, nested = FALSE) {
  network <- common_nodes(list(first = first, second = second))
  reply <- call_engine("compare", list(
    first = required(named_message(first, "first", network)), second = required(named_message(second, "second", network)),
    shared = isTRUE(shared), nested = isTRUE(nested)
  ))
  if (!isTRUE(shared)) {
    heed(reply$notes)
  }
  c(plain_keys(reply), list(changes = changes_of(reply$changes)))
}

# Stands for a network. Two partitions are matched by name if both have names, and otherwise by position.
common_nodes <- function(partitions) {
  in_memory <- Filter(Negate(is_stored), partitions)
  assignments <- Map(as_assignment, in_memory, names(in_memory))
  plain <- Filter(function(assignment) is.null(assignment$members), assignments)
  if (length(plain) == 0) {
    return(list(is_named = TRUE))
  }
  if (length(assignments) < 2 || !is.null(assignments[[1]]$is_listed %||% assignments[[2]]$is_listed)) {
    fail("A vector without names cannot be matched with groups, a table or a file. Name it by its nodes.")
  }
  list(is_named = FALSE, places = seq_along(plain[[1]]$membership))
}

modcsa_prove <- function(graph, partition, time_limit = 60, ..., weights = NULL, vertex_weights = NULL, progress = interactive()) {
  own <- list(prove = time_limit, vertex_weights = vertex_weights, seed = 1)
  given <- checked_options(c(list(...), own), c(reading_arguments, "workers", "vertex_weights"))
  request <- search_request(given)
  network <- read_network(graph, weights, given)
  on.exit(release(network$handle))
  request$partition <- required(partition_message(partition, "partition", network))
  convert <- function(reply) partition_of(reply, network, given)
  call_engine("prove", c(request, partitions_request(network, given)), convert, is_search = TRUE, progress = progress)
}

modcsa_verify <- function(graph, certificate, ..., weights = NULL, vertex_weights = NULL) {
  if (is_text(certificate) && utils::file_test("-f", certificate)) {
    certificate <- readBin(certificate, "raw", file.size(certificate))
  }
  if (!is.raw(certificate)) {
    fail("`certificate` must be a result's `certificate`, or the path of a file that exists, not ", shown(certificate), ".")
  }
  given <- checked_options(c(list(...), list(vertex_weights = vertex_weights)), c(reading_arguments, "vertex_weights"))
  network <- read_network(graph, weights, given)
  on.exit(release(network$handle))
  partition_of(call_engine("verify", list(graph = network$handle, certificate = buffer(certificate))), network, given)
}
