# FindModCsaClusters, which stands in for Seurat::FindClusters.

# These steer Seurat's own searches, and mean nothing here.
seurat_search_arguments <- c("algorithm", "n.start", "n.iter", "leiden_method", "temp.file.location")

# What a result says of the search as a whole. The object keeps it among its tools.
summary_parts <- c(
  "objective", "resolution", "score", "seed", "trials", "stop_reason", "still_improving", "bits_saved", "significance",
  "upper_bound", "gap", "optimal"
)

# The names are Seurat's.
# nolint start: object_name_linter.
FindModCsaClusters <- function(object, graph.name = NULL, cluster.name = NULL, modularity.fxn = 1,
                               initial.membership = NULL, node.sizes = NULL, resolution = 0.8, ...,
                               random.seed = 0, group.singletons = TRUE, verbose = TRUE) {
  is_graph <- inherits(object, "Graph")
  if (!is_graph && !inherits(object, "Seurat")) {
    fail("`object` must be a Seurat object or one of its graphs. For any other graph, use cluster_modcsa().")
  }
  if (!is.numeric(resolution) || length(resolution) == 0 || anyNA(resolution)) {
    fail("`resolution` must be one number or several, not ", shown(resolution), ".")
  }
  if (!isTRUE(group.singletons %in% 0:1) || !isTRUE(verbose %in% 0:1)) {
    fail("`group.singletons` and `verbose` must be TRUE or FALSE.")
  }
  if (!is_graph) {
    graph.name <- checked_text(graph.name, "graph.name") %||% paste0(SeuratObject::DefaultAssay(object), "_snn")
  }
  graph <- if (is_graph) object else seurat_graph(object, graph.name)
  resolutions <- unique(resolution)
  cluster.name <- cluster.name %||% paste0(sprintf("%s_", graph.name), "res.", resolutions)
  if (!is.character(cluster.name) || !can_name(cluster.name) || length(cluster.name) != length(resolutions)) {
    fail("`cluster.name` must have a different name for each resolution.")
  }

  options <- list(...)
  given <- seurat_options(options, modularity.fxn, node.sizes)
  given$initial_membership <- initial.membership
  given$seed <- given[["seed"]] %||% random.seed
  if (!is_graph) {
    by_cell <- names(given) %in% c(partition_arguments, "vertex_weights")
    given[by_cell] <- lapply(given[by_cell], cell_values, object, colnames(graph))
  }
  # An objective such as the map equation has no resolution, so Seurat's default must not reach it.
  resolutions <- if (!missing(resolution) || takes_resolution(given)) as.list(resolutions) else list(NULL)
  found <- search_cells(graph, structure(resolutions, names = cluster.name), given, group.singletons, verbose)
  if (is_graph) {
    return(data.frame(found$columns, row.names = colnames(graph), check.names = FALSE))
  }

  found$columns$seurat_clusters <- found$columns[[cluster.name[length(cluster.name)]]]
  # An earlier call's further columns describe clusters that are gone.
  earlier <- unlist(lapply(object@tools$FindModCsaClusters[cluster.name], `[[`, "columns"))
  object@meta.data[intersect(setdiff(earlier, names(found$columns)), names(object@meta.data))] <- NULL
  object[[]] <- data.frame(found$columns, row.names = colnames(graph), check.names = FALSE)
  # `Idents<-` would match all the cells' names again, which takes a third as long as a quick search.
  object@active.ident <- structure(object@meta.data$seurat_clusters, names = rownames(object@meta.data))
  object@tools$FindModCsaClusters[cluster.name] <- found$summaries
  logged <- mget(setdiff(names(formals()), c("object", "...")))
  with_command(object, c(logged, options), sys.call(), SeuratObject::DefaultAssay(graph))
}
# nolint end

# The `columns` of the metadata and the `summaries` of a search at each resolution, which is named by its column.
search_cells <- function(graph, resolutions, given, groups_singletons, verbose) {
  if (length(resolutions) > 1 && !is.null(given[["checkpoint"]])) {
    fail("A `checkpoint` holds one search, so it takes one resolution.")
  }
  network <- read_cells(graph, given)
  on.exit(release(network$handle))
  progress <- given[["progress"]] %||% (verbose && interactive())
  columns <- list()
  summaries <- list()
  for (name in names(resolutions)) {
    given$resolution <- resolutions[[name]]
    found <- find_in(network, search_request(given), given, progress, first = 0L)
    release(found$handle)
    written <- cell_columns(found, graph, name, given, groups_singletons)
    columns <- c(columns, written)
    summaries[[name]] <- unclass(found)[intersect(summary_parts, names(unclass(found)))]
    summaries[[name]]$columns <- names(written)
    if (verbose) {
      count <- nlevels(columns[[name]])
      count <- paste(count, ngettext(count, "cluster", "clusters"))
      message(sprintf("%s: %s, %s %.4f", name, count, found$objective, found$score %||% NA))
    }
  }
  list(columns = columns, summaries = summaries)
}

seurat_graph <- function(object, name) {
  graphs <- SeuratObject::Graphs(object)
  if (!name %in% graphs) {
    advice <- if (length(graphs) == 0) "Run FindNeighbors() first." else paste0("It has ", toString(graphs), ".")
    fail("The object has no graph ", shown(name), ". ", advice)
  }
  object[[name]]
}

seurat_options <- function(options, modularity_function, node_sizes) {
  own <- c(running_arguments, "fixed", "previous", "weights", "checkpoint", "progress")
  given <- checked_options(options, c(own, "leiden_objective_function", "edge.file.name", seurat_search_arguments))
  if (!is.null(given[["edge.file.name"]])) {
    fail("The edges come from the graph, so leave `edge.file.name` out. For a file of edges, use cluster_modcsa().")
  }
  # These are values of Seurat's own `method`, which only said how its Leiden was given the graph.
  if (isTRUE(given[["method"]] %in% c("matrix", "igraph"))) {
    given$method <- NULL
  }
  if (!isTRUE(modularity_function %in% 1:2)) {
    fail("`modularity.fxn` must be 1 for modularity or 2 for CPM, not ", shown(modularity_function), ".")
  }
  named <- given[["leiden_objective_function"]] %||% c("modularity", "cpm")[modularity_function]
  given$objective <- given[["objective"]] %||% tolower(named)
  if (identical(given$objective, "cpm")) {
    given$vertex_weights <- node_sizes
  } else if (!is.null(node_sizes)) {
    warn("`node.sizes` has no effect, since only CPM counts the nodes' sizes. For that, use `objective = \"cpm\"`.")
  }
  given
}

# Seurat's search reads only the entries under the diagonal, and so not the ones that make each cell its own neighbour.
read_cells <- function(graph, given) {
  lower <- Matrix::tril(graph, -1)
  if (is.null(given[["directed"]] %||% given[["diagonal"]]) && length(lower@x) > 0) {
    given$directed <- FALSE
    graph <- lower
  }
  given$diagonal <- given[["diagonal"]] %||% "drop"
  read_network(graph, given[["weights"]], given)
}

takes_resolution <- function(given) {
  grepl("modularity|cpm", given$objective[1])
}

# The name of a column of the metadata stands for its values. A sketch's graph has only some of the object's cells.
cell_values <- function(values, object, cells) {
  if (is_text(values) && values %in% names(object[[]])) {
    return(object[[values, drop = TRUE]][cells])
  }
  if (is_text(values) && !file.exists(values)) {
    fail(shown(values), " is neither a column of the object's metadata nor a file.")
  }
  is_for_all <- is.atomic(values) && length(values) == ncol(object) && length(cells) < ncol(object)
  if (is_for_all) values[match(cells, names(values) %||% colnames(object))] else values
}

# The clusters as a factor, with a further column for each level and each rating of the cells.
cell_columns <- function(found, graph, name, given, groups_singletons) {
  if (!inherits(found, "communities")) {
    fail("This objective groups edges and not cells. Use cluster_modcsa() on the graph.")
  }
  # Seurat's Leiden numbers its clusters from 1, and its other searches from 0. Previous clusters keep their numbers.
  is_leiden <- isTRUE(tolower(given[["algorithm"]]) %in% c("4", "leiden"))
  shift <- if (is_leiden && is.null(given[["previous"]])) 0L else 1L
  # A singleton that joined a cluster afterwards could break these.
  is_limited <- any(c("max_size", "communities", "fixed") %in% names(given))
  singletons <- if (!groups_singletons) "named" else if (is_limited) "kept" else "grouped"

  columns <- result_columns(found)
  are_clusters <- grepl("^(level|alternative)", names(columns))
  columns[are_clusters] <- lapply(columns[are_clusters], function(numbers) factor(numbers - shift))
  columns$community <- cluster_factor(found$membership - shift, graph, singletons)
  structure(columns, names = c(name, sprintf("%s_%s", name, names(columns)[-1])))
}

cluster_factor <- function(membership, graph, singletons) {
  numbers <- sort(unique(membership))
  clusters <- match(membership, numbers)
  is_single <- tabulate(clusters)[clusters] == 1
  if (singletons == "named") {
    clusters[is_single] <- length(numbers) + 1L
  } else if (singletons == "grouped" && any(is_single) && !all(is_single)) {
    clusters <- with_singletons_grouped(clusters, is_single, graph)
  }
  droplevels(structure(clusters, levels = c(numbers, "singleton"), class = "factor"))
}

# As in Seurat, each cell that is alone joins the cluster to whose cells it has the highest mean weight.
# Seurat breaks a tie at random, and here the lowest number wins.
with_singletons_grouped <- function(clusters, is_single, graph) {
  clusters[is_single] <- NA
  sizes <- tabulate(clusters)
  singles <- which(is_single)
  links <- Matrix::t(graph[singles, , drop = FALSE])
  for (at in seq_along(singles)) {
    entries <- links@p[at] + seq_len(links@p[at + 1] - links@p[at])
    means <- tapply(links@x[entries], clusters[links@i[entries] + 1L], sum)
    linked <- as.integer(names(means))
    joined <- if (length(linked) > 0) linked[which.max(means / sizes[linked])] else which.max(sizes > 0)
    clusters[singles[at]] <- joined
    sizes[joined] <- sizes[joined] + 1L
  }
  clusters
}

# The entry replaces that of FindClusters, as the clusters do. The log is saved with the object, so it has no token.
with_command <- function(object, parameters, call, assay) {
  parameters$token <- NULL
  call$token <- NULL
  # do.call puts whole objects into a call.
  is_short <- function(part) is.language(part) || is.null(part) || (is.atomic(part) && length(part) < 10)
  call[!vapply(as.list(call), is_short, TRUE)] <- list(quote(...))
  call[[1]] <- quote(FindModCsaClusters)
  object@commands[["FindClusters"]] <- NULL
  object@commands[["FindClusters"]] <- methods::new(
    methods::getClass("SeuratCommand", where = asNamespace("SeuratObject")),
    name = "FindClusters", time.stamp = Sys.time(), assay.used = assay, call.string = deparse(call),
    params = Filter(Negate(is.null), parameters)
  )
  object
}
