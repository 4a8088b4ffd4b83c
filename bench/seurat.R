# Whole calls on a shared-neighbour graph of generated cells: ours, beside FindClusters and cluster_leiden.
#   Rscript bench/seurat.R FOLDER [CELLS]
# It needs Seurat and the installed modcsa package. The graph and the peers' results are kept in FOLDER.

suppressPackageStartupMessages(library(Seurat))
library(modcsa)

arguments <- commandArgs(trailingOnly = TRUE)
stopifnot("Name a folder for the graph and the peers' results." = length(arguments) > 0)
folder <- arguments[1]
count <- if (length(arguments) > 1) as.integer(arguments[2]) else 100000L
resolution <- 0.8
seeds <- 1:3

cached <- function(name, value) {
  path <- file.path(folder, sprintf("seurat-%d-%s.rds", count, name))
  if (!file.exists(path)) {
    dir.create(folder, showWarnings = FALSE, recursive = TRUE)
    saveRDS(value, path, compress = FALSE)
  }
  readRDS(path)
}

# Points along 30 noisy curves in 8 dimensions, like an atlas, with Seurat's own graph of them.
generate_cells <- function() {
  set.seed(7)
  curve <- sample(30, count, replace = TRUE)
  along <- runif(count)
  of_curve <- function() matrix(rnorm(30 * 8), 30)[curve, ]
  points <- of_curve() + along * of_curve() + along^2 * of_curve() + rnorm(count * 8, sd = 0.45)
  rownames(points) <- paste0("cell", seq_len(count))
  counts <- Matrix::sparseMatrix(
    i = rep(1:2, count), j = rep(seq_len(count), each = 2), x = 1, dimnames = list(c("a", "b"), rownames(points))
  )
  cells <- CreateSeuratObject(counts)
  graph <- FindNeighbors(points, verbose = FALSE)$snn
  DefaultAssay(graph) <- "RNA"
  cells[["RNA_snn"]] <- graph
  cells
}

cells <- cached("cells", generate_cells())
pairs <- Matrix::summary(Matrix::tril(as(cells[["RNA_snn"]], "dgCMatrix"), -1))
graph <- igraph::make_graph(rbind(pairs$j, pairs$i), n = count, directed = FALSE)
graph <- igraph::set_edge_attr(graph, "weight", value = pairs$x)
graph <- igraph::set_vertex_attr(graph, "name", value = colnames(cells))

# The medians over the seeds. igraph scores every partition.
measure <- function(call, seeds) {
  runs <- vapply(seeds, function(seed) {
    set.seed(seed)
    seconds <- system.time(found <- call(seed))[["elapsed"]]
    membership <- if (inherits(found, "Seurat")) as.integer(Idents(found)) else found$membership
    c(seconds = seconds, modularity = igraph::modularity(graph, membership, pairs$x, resolution = resolution))
  }, c(seconds = 0, modularity = 0))
  apply(runs, 1, median)
}

compare <- function(peer, theirs, ours, call) {
  with_effort <- function(effort) measure(function(seed) call(seed, effort), seeds)
  runs <- rbind(theirs, with_effort("quick"), with_effort("normal"))
  cat(sprintf(
    "| `%s` | %.2f | %.1f | %.5f | %+.5f |\n",
    c(peer, paste0(ours, "(effort = \"quick\")"), paste0(ours, "()")),
    runs[, "seconds"], theirs[["seconds"]] / runs[, "seconds"],
    runs[, "modularity"], runs[, "modularity"] - theirs[["modularity"]]
  ), sep = "")
}

cat(sprintf("%d cells, %d edges, resolution %g\n\n", count, nrow(pairs), resolution))
cat("| Call | Seconds | Times as fast | Modularity | Less the peer's |\n|---|---|---|---|---|\n")
compare(
  "FindClusters()", cached("louvain", measure(function(seed) FindClusters(cells, verbose = FALSE), 1)),
  "FindModCsaClusters",
  function(seed, effort) FindModCsaClusters(cells, effort = effort, random.seed = seed, verbose = FALSE)
)
leiden <- function(seed) igraph::cluster_leiden(graph, objective_function = "modularity", resolution = resolution)
compare(
  "cluster_leiden()", cached("leiden", measure(leiden, seeds)),
  "cluster_modcsa", function(seed, effort) cluster_modcsa(graph, effort = effort, resolution = resolution)
)
