# Has the engine read a graph, and finds R's own nodes among the engine's.
#
# A network has the graph's `handle`, its `notes`, and its `members`: a data frame of what a partition groups, in the
# input's order. Those are nodes, nodes with their side or layer, or edges. `places` says where each one's label is.

read_network <- function(graph, weights, given) {
  source <- source_of(graph, weights, given)
  network_of(call_engine("read", read_request(source, given)), source, given)
}

read_request <- function(source, given) {
  sizes <- given[["vertex_weights"]] %||% given[["node_sizes"]]
  given$node_sizes <- if (is_text(sizes)) sizes
  nodes <- given[["nodes"]]
  request <- list(
    graph = source$graph,
    reading = c(settings_of(given, is_reading = TRUE), source$reading),
    nodes = if (is.data.frame(nodes)) list(table = table_of(nodes)) else file_message(nodes, "nodes"),
    withNames = is.null(source[["nodes"]]),
    withEdges = isTRUE(given[["objective"]] %in% c("partition-density", "partition_density"))
  )
  request$nodeSizes <- if (!is.null(sizes) && !is_text(sizes)) buffer(sizes_in_order(sizes, source, request))
  request
}

file_message <- function(path, name) {
  if (!is.null(path)) list(path = checked_path(path, name))
}

# Sizes with names are matched to nodes with names by those. Only a reading shows the nodes of a table or a file.
sizes_in_order <- function(sizes, source, request) {
  if (!is.numeric(sizes)) {
    fail("The nodes' sizes must be numbers or the name of an attribute, not ", shown(sizes), ".")
  }
  if (is.null(names(sizes)) || isFALSE(source$is_named)) {
    return(as.double(sizes))
  }
  nodes <- label_texts(source[["nodes"]] %||% unpacked(call_engine("read", request)$names))
  places <- match(nodes, names(sizes))
  if (anyNA(places)) {
    fail("The nodes' sizes have names, but not ", shown(nodes[is.na(places)][1]), ".")
  }
  as.double(sizes)[places]
}

network_of <- function(reply, source, given) {
  nodes <- source[["nodes"]] %||% named_nodes(reply, source, given[["nodes"]])
  members <- list(node = nodes)
  if (!is.null(reply$edgePlaces)) {
    members <- list(source = nodes[reply$sources + 1L], target = nodes[reply$targets + 1L])
  } else if (reply$kind == "layered") {
    layers <- source$layers %||% if (!is.null(source$frame)) source$frame[[reply$columns[3] + 1]]
    members$layer <- own_values(unlist(reply$partNames), layers)[reply$partOf + 1L]
  } else if (reply$kind == "two-mode" && is.null(source[["nodes"]])) {
    members$side <- unlist(reply$partNames)[reply$partOf + 1L]
  }
  list(
    handle = reply$graph,
    members = list2DF(members),
    places = (reply$edgePlaces %||% reply$places) + 1L,
    has_names = source$has_names %||% TRUE,
    is_named = source$is_named %||% TRUE,
    notes = heed(reply$notes, given)
  )
}

# The nodes of an input that does not list them, in the type of its columns.
named_nodes <- function(reply, source, node_table) {
  names <- unpacked(reply$names)
  if (isFALSE(source$has_names)) {
    return(as.integer(names))
  }
  if (is.null(source$frame) || reply$fromMatrix) {
    return(names)
  }
  ends <- unname(as.list(source$frame[reply$columns[1:2] + 1]))
  if (!are_alike(ends[[1]], ends[[2]])) {
    return(names)
  }
  # Nodes without edges are only in the table of nodes. The column that names them is the one that has the most of them.
  listed <- Filter(function(column) are_alike(column, ends[[1]]), if (is.data.frame(node_table)) as.list(node_table))
  listed <- listed[which.max(vapply(listed, function(column) sum(names %in% label_texts(column)), 0))]
  own_values(names, do.call(c, lapply(c(ends, unname(listed)), unique)))
}

are_alike <- function(first, second) {
  identical(class(first), class(second)) || (is.numeric(first) && is.numeric(second))
}
