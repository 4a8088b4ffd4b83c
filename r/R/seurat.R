# FindModCsaClusters, which stands in for Seurat::FindClusters.

# These steer Seurat's own searches, and mean nothing here.
seurat_search_arguments <- c("algorithm", "n.start", "n.iter", "leiden_method", "temp.file.location")

# The names are Seurat's.
# nolint start: object_name_linter.
FindModCsaClusters <- function(object, graph.name = NULL, cluster.name = NULL, modularity.fxn = 1,
                               initial.membership = NULL, node.sizes = NULL, resolution = 0.8, ...,
                               random.seed = 0, group.singletons = TRUE, verbose = TRUE) {
  if (!inherits(object, "Seurat")) {
    fail("`object` must be a Seurat object. For a graph alone, use cluster_modcsa().")
  }
  if (!is.numeric(resolution) || length(resolution) == 0) {
    fail("`resolution` must be one number or several, not ", shown(resolution), ".")
  }
  if (!suits(group.singletons, "Switch") || !suits(verbose, "Switch")) {
    fail("`group.singletons` and `verbose` must be TRUE or FALSE.")
  }
  graph.name <- checked_text(graph.name, "graph.name") %||% paste0(SeuratObject::DefaultAssay(object), "_snn")
  graph <- seurat_graph(object, graph.name)
  resolutions <- unique(resolution)
  cluster.name <- cluster.name %||% paste0(graph.name, "_res.", resolutions)
  if (!is.character(cluster.name) || !can_name(cluster.name) || length(cluster.name) != length(resolutions)) {
    fail("`cluster.name` must have a different name for each resolution.")
  }

  options <- list(...)
  given <- seurat_options(options, modularity.fxn, node.sizes)
  given$initial_membership <- initial.membership
  by_cell <- names(given) %in% c(partition_arguments, "vertex_weights")
  given[by_cell] <- lapply(given[by_cell], cell_values, object, colnames(graph))
  given$seed <- given[["seed"]] %||% random.seed
  network <- read_cells(graph, given)
  on.exit(release(network$handle))
  columns <- list()
  for (at in seq_along(resolutions)) {
    # An objective such as the map equation has no resolution, so Seurat's default must not reach it.
    given$resolution <- if (!missing(resolution) || takes_resolution(given)) resolutions[at]
    found <- find_in(network, search_request(given), given, verbose && interactive(), first = 0L)
    release(found$handle)
    columns <- c(columns, cell_columns(found, graph, cluster.name[at], group.singletons))
    if (verbose) {
      count <- nlevels(columns[[cluster.name[at]]])
      count <- paste(count, ngettext(count, "cluster", "clusters"))
      message(sprintf("%s: %s, %s %.4f", cluster.name[at], count, found$objective, found$score %||% NA))
    }
  }

  columns$seurat_clusters <- columns[[cluster.name[length(cluster.name)]]]
  object[[]] <- data.frame(columns, row.names = colnames(graph), check.names = FALSE)
  # `Idents<-` would match all the cells' names again, which takes a third as long as a quick search.
  object@active.ident <- structure(object@meta.data$seurat_clusters, names = rownames(object@meta.data))
  logged <- mget(setdiff(names(formals()), c("object", "...")))
  with_command(object, c(logged, options), sys.call(), SeuratObject::DefaultAssay(graph))
}
# nolint end

seurat_graph <- function(object, name) {
  graphs <- SeuratObject::Graphs(object)
  if (!name %in% graphs) {
    advice <- if (length(graphs) == 0) "Run FindNeighbors() first." else paste0("It has ", toString(graphs), ".")
    fail("The object has no graph ", shown(name), ". ", advice)
  }
  object[[name]]
}

seurat_options <- function(options, modularity_function, node_sizes) {
  own <- c(running_arguments, "fixed", "previous", "leiden_objective_function", seurat_search_arguments)
  given <- checked_options(options, own)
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
  read_network(graph, NULL, given)
}

takes_resolution <- function(given) {
  grepl("modularity|cpm", given$objective[1])
}

# The name of a column of the metadata stands for its values. A sketch's graph has only some of the object's cells.
cell_values <- function(values, object, cells) {
  if (is_text(values) && values %in% names(object[[]])) object[[values, drop = TRUE]][cells] else values
}

# The clusters as a factor from 0, with a further column for each level and each rating of the cells.
cell_columns <- function(found, graph, name, groups_singletons) {
  if (!inherits(found, "communities")) {
    fail("This objective groups edges and not cells. Use cluster_modcsa() on the graph.")
  }
  columns <- result_columns(found)
  are_clusters <- grepl("^(level|alternative)", names(columns))
  columns[are_clusters] <- lapply(columns[are_clusters], function(numbers) factor(numbers - 1L))
  columns$community <- cluster_factor(found$membership, graph, groups_singletons)
  structure(columns, names = c(name, sprintf("%s_%s", name, names(columns)[-1])))
}

cluster_factor <- function(membership, graph, groups_singletons) {
  numbers <- sort(unique(membership))
  clusters <- match(membership, numbers)
  is_single <- tabulate(clusters)[clusters] == 1
  if (!groups_singletons) {
    clusters[is_single] <- length(numbers) + 1L
  } else if (any(is_single) && !all(is_single)) {
    clusters <- with_singletons_grouped(clusters, is_single, graph)
  }
  droplevels(structure(clusters, levels = c(numbers - 1L, "singleton"), class = "factor"))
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
