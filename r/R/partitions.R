# R's partitions as those of modcsa.h.
#
# Each node goes with a code, and `paths` spells what each code stands for. R counts communities from 1 where the
# engine counts from 0, and a message says so as `countsFromOne`. Only Seurat's clusters count from 0.

# A partition in memory as a `membership`, with the `members` that it belongs to if it says so.
# `is_numbered` says that those are only the places of a graph without names, and `is_listed` that they have no order.
as_assignment <- function(partition, name) {
  if (inherits(partition, "modcsa_partition")) {
    return(list(membership = partition$membership, members = partition$members, is_numbered = is.null(partition$names)))
  }
  if (inherits(partition, "communities")) {
    partition <- igraph::membership(partition)
  }
  if (is.list(partition)) {
    return(groups_assignment(partition, name))
  }
  if (!is.atomic(partition) || is.null(partition) || length(partition) != NROW(partition)) {
    fail("`", name, "` must be a result, a vector, a list of groups, a table or a path, not ", shown(partition), ".")
  }
  members <- if (!is.null(names(partition))) list2DF(list(node = names(partition)))
  list(membership = unname(if (is.factor(partition)) partition else as.vector(partition)), members = members)
}

groups_assignment <- function(groups, name) {
  if (!all(vapply(groups, is.atomic, TRUE))) {
    fail("As a list, `", name, "` must have a vector of nodes for each community.")
  }
  # igraph's vertex sequences are numbers that carry their names.
  nodes <- lapply(groups, function(group) if (inherits(group, "igraph.vs")) igraph::as_ids(group) else group)
  labels <- if (can_name(names(groups))) names(groups) else seq_along(groups)
  members <- list2DF(list(node = unlist(nodes, use.names = FALSE)))
  list(membership = rep(labels, lengths(groups)), members = members, is_listed = TRUE)
}

is_stored <- function(partition) {
  is.data.frame(partition) || (is_text(partition) && is.null(names(partition)))
}

# The message has the `labels` that its codes stand for as an attribute. `network` may lack a handle.
partition_message <- function(partition, name, network) {
  if (is.null(partition)) {
    return(NULL)
  }
  if (is.data.frame(partition)) {
    return(list(name = name, table = table_of(as.data.frame(partition))))
  }
  if (is_stored(partition)) {
    return(file_message(partition, name))
  }
  assignment <- as_assignment(partition, name)
  labels <- sort(unique(assignment$membership))
  codes <- match(assignment$membership, labels) - 1L
  structure(c(list(name = name), placed(codes, assignment, name, network)), labels = labels)
}

placed <- function(codes, assignment, name, network) {
  members <- assignment$members
  if (!is_by_position(assignment, network)) {
    return(list(table = table_of(cbind(members, community = codes))))
  }
  needed <- length(network$places)
  if (length(codes) != needed) {
    fail("`", name, "` has ", length(codes), " values, and needs ", needed, ": one for each node, in order.")
  }
  codes[network$places] <- codes
  list(labels = buffer(codes))
}

is_by_position <- function(assignment, network) {
  if (is.null(assignment$members) || identical(assignment$members, network$members)) {
    TRUE
  } else if (isTRUE(assignment$is_numbered)) {
    network$has_names
  } else {
    !network$is_named && is.null(assignment$is_listed)
  }
}

are_numbers_from <- function(texts, first) {
  all(grepl("^(0|[1-9][0-9]{0,8})$", texts)) && all(as.integer(texts) >= first)
}

label_texts <- function(labels) {
  if (is.double(labels) && !is.object(labels)) number_text(labels) else as.character(labels)
}

# A partition whose communities' own numbers and labels matter: a previous one, a tree, or one of two to compare.
named_message <- function(partition, name, network, first = 1L) {
  if (is.null(partition)) {
    return(NULL)
  }
  if (inherits(partition, "modcsa_partition")) {
    message <- (if (is.null(partition$paths)) flat_message else tree_message)(partition, name, network)
    return(c(message, handover_of(partition), countsFromOne = TRUE))
  }
  if (!is_stored(partition)) {
    return(c(flat_message(partition, name, network), countsFromOne = first == 1))
  }
  # A JSON result counts from 0, whoever wrote it.
  is_json <- is_text(partition) && grepl("[.]json([.][a-z0-9]+)?$", partition, ignore.case = TRUE)
  c(partition_message(partition, name, network), countsFromOne = first == 1 && !is_json)
}

flat_message <- function(partition, name, network) {
  message <- partition_message(partition, name, network)
  # An empty text would be a node that is not listed.
  c(message, list(paths = lapply(sub("^$", " ", label_texts(attr(message, "labels"))), list)))
}

tree_message <- function(result, name, network) {
  # The last level has a number for each leaf.
  result$membership <- result$levels[, ncol(result$levels)]
  message <- partition_message(result, name, network)
  leaves <- lapply(match(attr(message, "labels"), result$membership), function(node) {
    path <- unname(result$paths[node, ])
    list(path = as.list(path[!is.na(path)] - 1L), levels = as.list(unname(result$levels[node, ]) - 1L))
  })
  c(message, list(leaves = leaves, paths = lapply(leaves, function(leaf) as.list(label_texts(unlist(leaf$path) + 1L)))))
}

# What a result says beside its membership. Its labels are the user's to edit.
handover_of <- function(result) {
  labels <- result$community_labels
  if (length(labels) > 0 && (is.null(names(labels)) || anyNA(labels) || !are_numbers_from(names(labels), 1L))) {
    fail("`community_labels` must be texts that are named by their communities' numbers, as in c(\"1\" = \"T cells\").")
  }
  list(
    communityLabels = if (length(labels) > 0) structure(as.list(as.character(labels)), names = names(labels)),
    changes = list(nextNumber = (result$changes$next_number %||% 1L) - 1L)
  )
}

# The graph's handle with the given partitions of it.
partitions_request <- function(network, given, first = 1L) {
  initial <- given[["initial_membership"]]
  has_initial <- !is.null(initial) && !is_na_alone(initial)
  list(
    graph = network$handle,
    reading = partition_reading(given),
    initial = if (has_initial) list(partition_message(initial, "initial_membership", network)),
    fixed = partition_message(given[["fixed"]], "fixed", network),
    previous = named_message(given[["previous"]], "previous", network, first)
  )
}

partition_reading <- function(given) {
  settings_of(given[names(given) %in% c("community_column", "infomap_ids", "encoding")], is_reading = TRUE)
}
