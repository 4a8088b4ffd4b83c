# R's graphs as those of modcsa.h. The engine decides what their columns and entries mean.
#
# A source has the `graph` to send and the options for `reading` that its weights need. If it lists its nodes, it has
# them as `nodes`, and `is_named` says whether the engine knows them by those names or by their places from 1.

source_of <- function(graph, weights, given) {
  if (inherits(graph, "igraph")) {
    igraph_source(graph, weights)
  } else if (is.data.frame(graph)) {
    table_source(graph, weights)
  } else if (is.matrix(graph) || inherits(graph, "Matrix")) {
    matrix_source(graph, weights, isTRUE(given[["bipartite"]]))
  } else if (is_text(graph)) {
    list(graph = file_message(graph, "graph"), reading = weight_reading(weights, "a file"))
  } else if (is.list(graph) && !is.object(graph) && length(graph) > 0) {
    layers_source(graph, weights, given)
  } else {
    fail("`graph` must be an igraph graph, a matrix, a data frame, a path or a list of layers, not ", shown(graph), ".")
  }
}

is_na_alone <- function(weights) {
  is.atomic(weights) && length(weights) == 1 && is.na(weights)
}

weight_reading <- function(weights, what) {
  if (is_na_alone(weights)) {
    list(unweighted = "true")
  } else if (is_text(weights)) {
    list("weight-column" = weights)
  } else if (!is.null(weights)) {
    fail("For ", what, ", `weights` must be NULL to use its own, NA to ignore them, or the name of a column.")
  }
}

checked_weights <- function(weights, edges) {
  # A graph that was made from a matrix of names has its weights as text, which cluster_leiden takes too.
  if (is.character(weights) && !anyNA(suppressWarnings(as.double(weights)))) {
    weights <- as.double(weights)
  }
  if (!(is.numeric(weights) || is.logical(weights)) || length(weights) != edges) {
    fail("The weights must be ", edges, " numbers, one for each edge, not ", shown(weights), ".")
  }
  as.double(weights)
}

# The engine's names must be different and not empty. Other nodes go by their places, and keep their names in R.
can_name <- function(names) {
  is.atomic(names) && length(names) > 0 && !anyNA(names) && !anyDuplicated(names) && all(nzchar(as.character(names)))
}

igraph_source <- function(graph, weights) {
  ends <- stored_ends(graph) %||% listed_ends(graph)
  attributes <- Filter(is.atomic, igraph::vertex_attr(graph))
  names <- attributes[["name"]]
  attributes[["name"]] <- NULL
  is_named <- can_name(names)
  weights <- igraph_weights(graph, weights)
  edges <- list(
    nodes = igraph::vcount(graph),
    sources = buffer(ends[[1]]),
    targets = buffer(ends[[2]]),
    names = if (is_named) names_column(names),
    countsFromOne = TRUE,
    directed = igraph::is_directed(graph),
    isGraph = TRUE,
    attributes = if (!is.null(weights)) list(column_of(weights, "weight")),
    nodeAttributes = unname(Map(column_of, attributes, names(attributes)))
  )
  list(
    graph = list(edges = edges), nodes = names %||% seq_len(edges$nodes),
    has_names = !is.null(names), is_named = is_named
  )
}

# The sources and the targets, from 0.
listed_ends <- function(graph) {
  ends <- igraph::as_edgelist(graph, names = FALSE)
  list(as.integer(ends[, 1]) - 1L, as.integer(ends[, 2]) - 1L)
}

# Listing the edges takes as long as a quick search, so the vectors in which igraph saves them are read instead.
# That layout is not promised. NULL unless it agrees with what igraph says of a sample of the edges.
stored_ends <- function(graph) {
  count <- igraph::ecount(graph)
  # Of an undirected edge, igraph stores the higher node first, and lists the lower one first.
  ends <- .subset(graph, if (igraph::is_directed(graph)) 3:4 else 4:3)
  if (count == 0 || !all(vapply(ends, is.double, TRUE), lengths(ends) == count)) {
    return(NULL)
  }
  ends <- lapply(ends, as.integer)
  sample <- round(seq(1, count, length.out = 100))
  if (all(igraph::ends(graph, sample, names = FALSE) == cbind(ends[[1]][sample], ends[[2]][sample]) + 1)) ends
}

igraph_weights <- function(graph, weights) {
  if (is_na_alone(weights)) {
    return(NULL)
  }
  # Asked for one attribute, igraph first makes a name for every edge.
  attributes <- igraph::edge_attr(graph)
  if (is_text(weights)) {
    weights <- attributes[[weights]] %||% fail("No edge has the attribute ", shown(weights), ".")
  }
  weights <- weights %||% attributes[["weight"]]
  if (!is.null(weights)) checked_weights(weights, igraph::ecount(graph))
}

table_source <- function(frame, weights) {
  frame <- as.data.frame(frame)
  if ((is.numeric(weights) || is.logical(weights)) && !is_na_alone(weights)) {
    frame[["weight"]] <- checked_weights(weights, nrow(frame))
    weights <- "weight"
  }
  list(graph = list(table = table_of(frame)), reading = weight_reading(weights, "a data frame"), frame = frame)
}

matrix_source <- function(matrix, weights, is_bipartite) {
  if (!is.null(weights) && !is_na_alone(weights)) {
    fail("A matrix's entries are its weights, so `weights` must be NULL, or NA to ignore them.")
  }
  keys <- c(list(rows = nrow(matrix), columns = ncol(matrix), countsFromOne = TRUE), entries_of(matrix, is_bipartite))
  source <- list(reading = weight_reading(weights, "a matrix"))
  rows <- rownames(matrix)
  columns <- colnames(matrix)
  if (is_bipartite) {
    if (!is.null(rows %||% columns)) {
      keys$rowNames <- column_of(rows %||% seq_len(nrow(matrix)))
      keys$columnNames <- column_of(columns %||% seq_len(ncol(matrix)))
    }
    source$has_names <- !is.null(keys$rowNames)
  } else {
    names <- rows %||% columns
    are_apart <- !is.null(rows) && !is.null(columns) && !identical(rows, columns)
    source$is_named <- are_apart || (can_name(names) && nrow(matrix) == ncol(matrix))
    keys$rowNames <- if (are_apart) column_of(rows) else if (source$is_named) names_column(names)
    keys$columnNames <- if (are_apart) column_of(columns)
    source$nodes <- names %||% seq_len(nrow(matrix))
    source$has_names <- !is.null(names)
  }
  c(source, list(graph = list(matrix = keys)))
}

entries_of <- function(matrix, is_bipartite) {
  if (!is.matrix(matrix)) {
    return(sparse_entries(matrix))
  }
  if (ncol(matrix) %in% 2:3 && nrow(matrix) != ncol(matrix) && !is_bipartite) {
    fail(
      "This matrix is ", nrow(matrix), " by ", ncol(matrix), ". If its rows are edges, pass as.data.frame() of it. ",
      "For a two-mode network, use `bipartite = TRUE`."
    )
  }
  if (!is.numeric(matrix) && !is.logical(matrix)) {
    fail("A matrix must hold numbers, and this one holds ", typeof(matrix), ". For edges, pass as.data.frame() of it.")
  }
  list(layout = "dense", values = buffer(as.double(t(matrix))))
}

sparse_entries <- function(matrix) {
  if (!inherits(matrix, "dgCMatrix")) {
    matrix <- Reduce(methods::as, c("CsparseMatrix", "generalMatrix", "dMatrix"), matrix)
  }
  list(layout = "csc", starts = buffer(matrix@p), indices = buffer(matrix@i), values = buffer(matrix@x))
}

layers_source <- function(layers, weights, given) {
  is_layer <- function(layer) is.object(layer) || is.matrix(layer)
  if (!all(vapply(layers, is_layer, TRUE))) {
    fail("A list's layers must be igraph graphs, matrices or data frames. For separate graphs, use modcsa_batch().")
  }
  sources <- lapply(unname(layers), source_of, weights, given)
  names <- if (can_name(names(layers))) names(layers) else seq_along(layers)
  graphs <- Map(function(source, name) c(source$graph, name = as.character(name)), sources, names)
  list(
    graph = list(layers = graphs, keepsOrder = TRUE),
    reading = sources[[1]]$reading,
    layers = names,
    has_names = !all(vapply(sources, function(source) isFALSE(source$has_names), TRUE))
  )
}
