cells <- function() {
  testthat::skip_if_not_installed("Seurat")
  object <- SeuratObject::pbmc_small
  object[[]] <- data.frame(depth = object$nCount_RNA)
  object
}

without_diagonal <- function(object) {
  graph <- methods::as(object[["RNA_snn"]], "dgCMatrix")
  igraph::graph_from_adjacency_matrix(graph, mode = "lower", weighted = TRUE, diag = FALSE)
}

test_that("it writes what FindClusters does, with a modularity that is no lower", {
  ours <- FindModCsaClusters(cells(), resolution = c(0.4, 1), verbose = FALSE)
  theirs <- Seurat::FindClusters(cells(), resolution = c(0.4, 1), verbose = FALSE)
  expect_identical(lapply(ours[[]], class), lapply(theirs[[]], class))
  expect_identical(SeuratObject::Idents(ours), ours$RNA_snn_res.1)
  expect_identical(ours$seurat_clusters, ours$RNA_snn_res.1)
  expect_equal(levels(ours), as.character(seq_along(levels(ours)) - 1))
  expect_identical(SeuratObject::Command(ours), SeuratObject::Command(theirs))
  expect_equal(SeuratObject::Command(ours, "FindClusters", "resolution"), c(0.4, 1))

  graph <- without_diagonal(ours)
  score <- function(object) igraph::modularity(graph, object$seurat_clusters, igraph::E(graph)$weight, resolution = 1)
  expect_gte(score(ours), score(theirs) - 1e-12)
  expect_equal(as.integer(ours$seurat_clusters), cluster_modcsa(graph, resolution = 1, seed = 0)$membership)
})

test_that("a graph that is not symmetric is read as Seurat reads it", {
  object <- Seurat::FindNeighbors(cells(), verbose = FALSE)
  graph <- igraph::graph_from_adjacency_matrix(Matrix::tril(object[["RNA_nn"]], -1), mode = "lower")
  score <- sprintf("modularity %.4f", cluster_modcsa(graph, resolution = 0.8, seed = 0)$score)
  expect_no_warning(expect_message(FindModCsaClusters(object, graph.name = "RNA_nn"), score))
})

test_that("singletons are grouped or named as in Seurat", {
  search <- function(...) FindModCsaClusters(cells(), resolution = 1.6, verbose = FALSE, ...)$seurat_clusters
  found <- cluster_modcsa(without_diagonal(cells()), resolution = 1.6, seed = 0)
  numbers <- structure(found$membership - 1L, names = found$names)
  expect_true(any(table(numbers) == 1))
  for (groups in c(TRUE, FALSE)) {
    expected <- Seurat:::GroupSingletons(numbers, cells()[["RNA_snn"]], groups, verbose = FALSE)
    expect_equal(as.character(search(group.singletons = groups)), as.character(expected))
  }
})

test_that("names, further columns and earlier clusters are taken", {
  first <- FindModCsaClusters(cells(), "RNA_snn", "mine", stability = TRUE, algorithm = 4, verbose = FALSE)
  expect_type(first$mine_stability, "double")
  first$turned <- factor(9 - as.integer(first$mine))
  again <- FindModCsaClusters(first, previous = "turned", initial.membership = first$mine, verbose = FALSE)
  expect_identical(again$seurat_clusters, first$turned)
  expect_message(FindModCsaClusters(cells(), objective = "map"), ", map")
  expect_error(FindModCsaClusters(cells(), graph.name = "other"), "It has RNA_snn")
  expect_error(FindModCsaClusters(cells(), cluster.name = "one", resolution = 1:2), "for each resolution")
})

test_that("a repeated call drops the further columns of the clusters that it replaces", {
  first <- FindModCsaClusters(cells(), resolution = c(0.4, 0.8), stability = TRUE, verbose = FALSE)
  again <- FindModCsaClusters(first, resolution = 0.8, verbose = FALSE)
  expect_identical(setdiff(names(first[[]]), names(again[[]])), "RNA_snn_res.0.8_stability")
})

test_that("node sizes count under CPM only", {
  search <- function(...) levels(FindModCsaClusters(cells(), modularity.fxn = 2, verbose = FALSE, ...))
  expect_equal(search(resolution = 0.1, node.sizes = rep(2, 80)), search(resolution = 0.4))
  expect_gt(length(search(resolution = 0.4)), length(search(resolution = 0.1)))
  expect_warning(FindModCsaClusters(cells(), node.sizes = "depth", verbose = FALSE), "no effect")
})

test_that("the log holds neither the object nor a token", {
  logged <- modcsa:::with_command(cells(), list(token = "secret"), as.call(list(sum, cells(), token = "secret")), "RNA")
  expect_equal(logged[["FindClusters"]]@call.string, "FindModCsaClusters(...)")
  expect_length(logged[["FindClusters"]]@params, 0)
})

test_that("a graph alone, and a call for Seurat's Leiden, give what FindClusters does", {
  both <- function(...) list(FindModCsaClusters(..., verbose = 0), Seurat::FindClusters(..., verbose = 0))
  tables <- both(cells()[["RNA_snn"]], resolution = c(0.4, 0.8))
  expect_identical(tables[[1]], tables[[2]])
  objects <- suppressWarnings(both(cells(), algorithm = 4, method = "igraph", random.seed = 1, edge.file.name = NULL))
  expect_identical(levels(objects[[1]])[1], levels(objects[[2]])[1])
})

test_that("grouping singletons breaks no limit", {
  sizes <- function(...) table(FindModCsaClusters(cells(), max_trials = 10, verbose = FALSE, ...)$seurat_clusters)
  expect_lte(max(sizes(max_size = 10, resolution = 3)), 10)
  expect_length(sizes(communities = 12), 12)
})

test_that("the object keeps what each search says of itself", {
  object <- FindModCsaClusters(cells(), cluster.name = "plain", objective = "planted", weights = NA, verbose = FALSE)
  object <- FindModCsaClusters(object, resolution = 0.4, prove = 30, verbose = FALSE)
  searches <- SeuratObject::Tool(object, "FindModCsaClusters")
  expect_equal(searches$plain[c("objective", "bits_saved")], list(objective = "planted", bits_saved = 0))
  expect_gte(searches$RNA_snn_res.0.4$upper_bound, searches$RNA_snn_res.0.4$score)
})

test_that("a graph of some cells takes values for all of them, and leaves the others without a cluster", {
  object <- cells()
  some <- seq(1, 80, 2)
  object@graphs$some <- SeuratObject::as.Graph(methods::as(object[["RNA_snn"]], "dgCMatrix")[some, some])
  groups <- rep(c(5, 5, 8, 8), 20)
  found <- FindModCsaClusters(object, "some", fixed = groups, previous = groups, verbose = FALSE)
  expect_equal(as.character(SeuratObject::Idents(found)), replace(as.character(groups), -some, NA))
  expect_error(FindModCsaClusters(object, previous = "typo"), "neither a column")
})
