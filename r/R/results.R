# The engine's replies as R's results. Communities are numbered from 1, and values are in the order of the input.

# The counts that the reply calls by the names of what they count.
count_names <- c(nodes = "vcount", edges = "ecount", communities = "n_communities")

# A result has the reply's plain keys in snake case, so it has any that the engine adds.
plain_keys <- function(reply) {
  keys <- Filter(function(value) is.atomic(value) && length(value) == 1, reply)
  keys[c("labels", "steps", "levels", "stability")] <- NULL
  names(keys) <- ifelse(names(keys) %in% names(count_names), count_names[names(keys)], snake_case(names(keys)))
  keys
}

partition_of <- function(reply, network, given = list()) {
  members <- network$members
  result <- plain_keys(reply)
  result$membership <- reply$labels[network$places] + 1L
  result$stop_reason <- if (!is.null(reply$stopReason)) snake_case(reply$stopReason)
  result$algorithm <- "modcsa"
  result$vcount <- nrow(members)
  result$members <- members
  result$names <- if (network$has_names) label_texts(members[[1]])
  result$modularity <- if (identical(result$objective, "modularity")) result$score %||% NaN
  result <- c(result, analyses_of(reply, network))
  result$notes <- c(network$notes, heed(reply$notes, given))
  result$certificate <- reply$certificate
  result$handle <- reply$reply
  note_held(result$ecount %||% 0)
  # igraph's functions take a value for each node, so they would misread communities of edges.
  structure(result, class = c("modcsa_partition", if (is.null(members$source)) "communities"))
}

analyses_of <- function(reply, network) {
  places <- network$places
  analyses <- list()
  if (!is.null(reply[["depth"]])) {
    analyses$levels <- by_level(reply$levels, places)
    analyses$paths <- by_level(replace(reply$steps, reply$steps < 0, NA), places)
  }
  analyses$stability <- reply[["stability"]][places]
  if (!is.null(reply$roles)) {
    analyses$roles <- data.frame(lapply(reply$roles, `[`, places))
    names(analyses$roles) <- snake_case(names(reply$roles))
  }
  if (!is.null(reply$significance)) {
    analyses$significance <- plain_keys(reply$significance)
    analyses$significance$null_scores <- unlist(reply$significance$nullScores)
  }
  if (!is.null(reply$robustness)) {
    test <- reply$robustness
    analyses$robustness <- list(
      repeats = test$repeats, edges_left_out = test$edgesLeftOut,
      nodes = test$nodes[places], communities = by_community(test$communities)
    )
  }
  if (!is.null(reply$alternatives)) {
    network$notes <- character()
    analyses$alternatives <- lapply(lapply(reply$alternatives, c, reply["objective"]), partition_of, network)
  }
  analyses$proof <- if (!is.null(reply$proof)) plain_keys(reply$proof)
  analyses$changes <- if (!is.null(reply$changes)) changes_of(reply$changes)
  analyses$community_labels <- by_community(reply$communityLabels)
  analyses
}

by_level <- function(values, places) {
  levels <- matrix(values + 1L, nrow = length(places))[places, , drop = FALSE]
  colnames(levels) <- sprintf("level%d", seq_len(ncol(levels)))
  levels
}

# From an object whose keys are the engine's numbers.
by_community <- function(values) {
  if (length(values) > 0) structure(unlist(values), names = as.integer(names(values)) + 1L)
}

changes_of <- function(changes) {
  rows <- changes$communities
  result <- plain_keys(changes)
  result$next_number <- if (!is.null(changes$nextNumber)) changes$nextNumber + 1L
  result$communities <- frame_of(rows)
  result$communities$community <- result$communities$community + 1L
  targets <- lapply(rows, function(row) by_community(row$to))
  result$moves <- data.frame(
    from = rep(result$communities$community, lengths(targets)),
    to = as.integer(names(unlist(targets))),
    nodes = as.integer(unlist(targets))
  )
  result$sublevels <- if (!is.null(changes$sublevels)) lapply(changes$sublevels, changes_of)
  result
}

# The columns of the command's table, but for those that say which member a row is about.
result_columns <- function(result) {
  result <- unclass(result)
  numbers <- as.character(result$membership)
  alternatives <- lapply(result$alternatives, function(other) other$membership)
  columns <- c(
    list(community = result$membership, community_label = unname(result$community_labels[numbers])),
    if (!is.null(result$levels)) as.data.frame(result$levels),
    list(stability = result[["stability"]]),
    result$roles,
    list(robustness = result$robustness$nodes, community_robustness = unname(result$robustness$communities[numbers])),
    structure(alternatives, names = sprintf("alternative%d", seq_along(alternatives)))
  )
  Filter(Negate(is.null), columns)
}

as.data.frame.modcsa_partition <- function(x, ...) {
  list2DF(c(x$members, result_columns(x)))
}

print.modcsa_partition <- function(x, ...) {
  sizes <- table(x$membership, dnn = NULL)
  noun <- if (!is.null(x$members$source)) "edges" else if (!is.null(x$members$layer)) "states" else "nodes"
  # sprintf gives nothing for what the result lacks.
  facts <- c(
    sprintf("%d %s of %d %s", length(sizes), ngettext(length(sizes), "community", "communities"), sum(sizes), noun),
    sprintf("%d levels", x$depth),
    sprintf("%s %.6f", x$objective, x$score),
    sprintf("saves %.1f bits over one community", x$bits_saved),
    if (isTRUE(x$optimal)) "proven optimal" else sprintf("gap %.3g", x$gap),
    sprintf("p = %.3g", x$significance$p),
    sprintf("%d moved", x$changes$moved),
    if (isTRUE(x$still_improving)) "still improving"
  )
  cat("modcsa: ", paste(facts, collapse = ", "), "\nSizes", if (length(sizes) > 20) " of the first 20", ":\n", sep = "")
  print(c(utils::head(sizes, 20)))
  invisible(x)
}
