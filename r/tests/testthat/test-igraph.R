test_that("igraph's functions work on a result", {
  graph <- karate(is_named = TRUE)
  found <- cluster_modcsa(graph)
  expect_s3_class(found, "communities")
  expect_equal(as.vector(igraph::sizes(found)), c(12, 11, 6, 5))
  expect_named(igraph::membership(found), igraph::V(graph)$name)
  expect_equal(igraph::modularity(found), 0.4197896, tolerance = 1e-6)
  expect_equal(igraph::modularity(found), igraph::modularity(graph, igraph::membership(found)))
  expect_equal(igraph::compare(found, cluster_modcsa(karate())), 0)
  expect_output(print(found), "4 communities of 34 nodes, modularity 0.419790")
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_no_error(plot(found, graph))
})

test_that("igraph's stored edges are those that it lists", {
  for (graph in list(karate(), igraph::make_graph(c(3, 1, 1, 2, 2, 2, 1, 3)), igraph::delete_edges(karate(), 5:9))) {
    expect_identical(unname(modcsa:::stored_ends(graph)), modcsa:::listed_ends(graph))
  }
})

test_that("weights follow cluster_leiden", {
  plain <- karate()
  weights <- rep(c(1, 9, 3), 26)
  graph <- igraph::set_edge_attr(plain, "weight", value = weights)
  found <- cluster_modcsa(graph, resolution = 1.5, seed = 1)
  expect_equal(found$score, igraph::modularity(plain, found$membership, weights = weights, resolution = 1.5))
  expect_equal(cluster_modcsa(plain, weights = weights, resolution = 1.5, seed = 1)$membership, found$membership)
  expect_equal(cluster_modcsa(graph, weights = NA)$score, 0.4197896, tolerance = 1e-6)
  expect_false(cluster_modcsa(igraph::set_edge_attr(plain, "value", value = weights))$weighted)
  expect_error(cluster_modcsa(plain, weights = 1:3), "78 numbers", class = "modcsa_input_error")
  expect_error(cluster_modcsa(plain, weights = replace(weights, 2, NA)), "from 1 to 3", class = "modcsa_input_error")
  expect_error(cluster_modcsa(plain, weights = -weights), "`signed = TRUE`")
})

test_that("the rest of cluster_leiden's call is taken", {
  graph <- karate()
  found <- cluster_modcsa(graph, objective_function = "CPM", resolution = 0.1, n_iterations = -1, beta = 0.01)
  expect_equal(found$objective, "cpm")
  expect_equal(igraph::modularity(found), igraph::modularity(graph, found$membership))
})

test_that("vertex weights are CPM's sizes, as in cluster_leiden", {
  graph <- karate(is_named = TRUE)
  sizes <- igraph::degree(graph)
  # With degrees as the sizes and this resolution, CPM's best partition is modularity's.
  search <- function(input, sizes, ...) cluster_modcsa(input, vertex_weights = sizes, resolution = 1 / 156, ...)
  best <- by_name(cluster_modcsa(graph))
  expect_equal(by_name(search(graph, unname(sizes))), best)
  expect_equal(by_name(search(igraph::set_vertex_attr(graph, "size", value = sizes), "size")), best)
  expect_equal(by_name(search(igraph::as_data_frame(graph), rev(sizes))), best)
  expect_warning(found <- search(graph, sizes, objective_function = "modularity"), "the objective is CPM")
  scored <- modcsa_score(graph, found, objective = "cpm", resolution = 1 / 156, vertex_weights = sizes)
  expect_equal(scored$score, found$score)
  expect_error(search(graph, 1:3), "`vertex_weights`", class = "modcsa_input_error")
})

test_that("a search is no worse than its initial membership", {
  edges <- random_edges()
  good <- cluster_modcsa(edges, seed = 1, max_trials = 300)
  expect_lt(cluster_modcsa(edges, seed = 2, max_trials = 1)$score, good$score)
  groups <- split(good$names, good$membership)
  for (initial in list(good, good$membership, rev(by_name(good)), as.data.frame(good), groups)) {
    expect_gte(cluster_modcsa(edges, seed = 2, max_trials = 1, initial_membership = initial)$score, good$score - 1e-12)
  }
})

test_that("set.seed holds, and a given seed leaves R's generator alone", {
  edges <- random_edges()
  search <- function(seed) {
    set.seed(seed)
    cluster_modcsa(edges, effort = "quick")$membership
  }
  expect_identical(search(1), search(1))
  expect_false(identical(search(1), search(2)))
  before <- .Random.seed
  cluster_modcsa(edges, effort = "quick", seed = 3)
  expect_identical(.Random.seed, before)
})

test_that("graphs without edges or nodes have results or errors", {
  skip_if_not_installed("igraph")
  expect_equal(cluster_modcsa(igraph::make_empty_graph(3, directed = FALSE))$membership, 1:3)
  expect_equal(cluster_modcsa(igraph::make_empty_graph(1, directed = FALSE))$membership, 1)
  expect_length(cluster_modcsa(igraph::make_empty_graph(0, directed = FALSE))$membership, 0)
})

test_that("the objective may come second, and the result has cluster_leiden's parts", {
  graph <- karate()
  found <- cluster_modcsa(graph, "modularity", resolution = 0.5)
  theirs <- igraph::cluster_leiden(graph, "modularity", resolution = 0.5, initial_membership = found$membership)
  expect_equal(c(found$quality, found$nb_clusters), c(theirs$quality, theirs$nb_clusters))
  expect_equal(cluster_modcsa(graph, "CPM")$objective, "cpm")
  expect_error(cluster_modcsa(graph, "map"), "must be \"CPM\" or \"modularity\"")
})

test_that("weights may be text, and sizes go by either name", {
  search <- function(...) cluster_modcsa(karate(), objective = "cpm", resolution = 0.1, seed = 1, ...)$score
  expect_equal(search(weights = as.character(1:78)), search(weights = 1:78))
  expect_error(search(weights = rep("heavy", 78)), "78 numbers")
  expect_equal(search(node_sizes = rep(1:2, 17)), search(vertex_weights = rep(1:2, 17)))
})
