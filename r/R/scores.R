# Scores, compares and proves anyone's partitions.

modcsa_score <- function(graph, partition, ..., weights = NULL, vertex_weights = NULL) {
  given <- checked_options(c(list(...), list(vertex_weights = vertex_weights)), reading_arguments)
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
  result$details$community <- own_communities(result$details$community, labels)
  with_igraph_parts(result, network)
}

required <- function(message) {
  message %||% fail("`partition` must not be NULL.")
}

# The communities of a score's details as the partition calls them.
own_communities <- function(texts, labels) {
  if (!is.null(labels)) {
    labels[match(texts, as_utf8(label_texts(labels)))]
  } else if (are_numbers_from(texts, 0L)) {
    as.integer(texts)
  } else {
    texts
  }
}

modcsa_compare <- function(first, second, shared = FALSE, nested = FALSE) {
  network <- common_nodes(list(first = first, second = second))
  reply <- call_engine("compare", list(
    first = required(named_message(first, "first", network)),
    second = required(named_message(second, "second", network)),
    shared = isTRUE(shared), nested = isTRUE(nested)
  ))
  if (!isTRUE(shared)) {
    heed(reply$notes)
  }
  c(plain_keys(reply), list(changes = changes_of(reply$changes)))
}

# Stands for a network. Two partitions are matched by their nodes' names or numbers, or else by position.
common_nodes <- function(partitions) {
  in_memory <- Filter(Negate(is_stored), partitions)
  assignments <- Map(as_assignment, in_memory, names(in_memory))
  count <- function(is_so) sum(vapply(assignments, is_so, TRUE))
  unordered <- 2 - count(function(assignment) is.null(assignment$is_listed))
  plain <- count(function(assignment) is.null(assignment$members))
  numbered <- count(function(assignment) isTRUE(assignment$is_numbered))
  if (plain > 0 && unordered > 0) {
    fail("A vector without names cannot be matched with groups, a table or a file. Name it by its nodes.")
  }
  by_position <- plain > 0 || (numbered == 1 && unordered == 0)
  places <- if (by_position) seq_along(assignments[[1]]$membership)
  list(is_named = !by_position, has_names = by_position, places = places)
}

modcsa_prove <- function(graph, partition, time_limit = 60, ..., weights = NULL, progress = interactive()) {
  given <- checked_options(c(list(...), list(prove = time_limit)), c(reading_arguments, "workers"))
  request <- search_request(given, draws_seed = FALSE)
  network <- read_network(graph, weights, given)
  on.exit(release(network$handle))
  request$partition <- required(partition_message(partition, "partition", network))
  request$communityNames <- as.list(label_texts(attr(request$partition, "labels")))
  convert <- function(reply) partition_of(reply, network, given)
  call_engine("prove", c(request, partitions_request(network, given)), convert, is_search = TRUE, progress = progress)
}

modcsa_verify <- function(graph, certificate, ..., weights = NULL) {
  if (is_text(certificate) && utils::file_test("-f", certificate)) {
    certificate <- readBin(certificate, "raw", file.size(certificate))
  }
  if (!is.raw(certificate)) {
    fail("`certificate` must be a result's `certificate`, or a file that exists, not ", shown(certificate), ".")
  }
  given <- checked_options(list(...), reading_arguments)
  network <- read_network(graph, weights, given)
  on.exit(release(network$handle))
  partition_of(call_engine("verify", list(graph = network$handle, certificate = buffer(certificate))), network, given)
}
