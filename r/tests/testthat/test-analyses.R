test_that("analyses are in the order of the input", {
  graph <- karate(is_named = TRUE)
  found <- cluster_modcsa(graph, stability = TRUE, roles = TRUE, alternatives = 1, significance = 9, robustness = 3)
  table <- as.data.frame(found)
  expect_named(table, c(
    "node", "community", "stability", "participation", "within_z", "robustness", "community_robustness", "alternative1"
  ))
  shares <- prop.table(t(rowsum(igraph::as_adjacency_matrix(graph, sparse = FALSE), found$membership)), 1)
  expect_equal(table$participation, unname(1 - rowSums(shares^2)), tolerance = 1e-5)
  expect_equal(found$significance$p, 0.1)
  expect_named(found$robustness$communities, as.character(1:4))
  expect_equal(found$alternatives[[1]]$score, igraph::modularity(graph, table$alternative1))
})

test_that("a nested result has levels, and can be scored and continued", {
  graph <- karate(is_named = TRUE)
  tree <- cluster_modcsa(graph, nested = TRUE, leaf_size = 6, seed = 1)
  expect_equal(tree$levels[, 1], tree$membership)
  expect_gt(max(tree$levels[, 2]), 4)
  expect_true(anyNA(tree$paths[, 2]))
  expect_equal(modcsa_score(graph, tree, nested = TRUE)$levels, tree$levels)
  expect_equal(cluster_modcsa(graph, nested = TRUE, leaf_size = 6, previous = tree)$levels, tree$levels)
  expect_equal(modcsa_compare(tree, tree, nested = TRUE)$changes$sublevels[[1]]$moved, 0)
})

test_that("previous communities keep their numbers and labels", {
  earlier <- c(a = 7, b = 7, c = 7, x = 3, y = 3, gone = 3)
  for (previous in list(earlier, factor(earlier), data.frame(node = names(earlier), community = earlier))) {
    found <- cluster_modcsa(triangles(), previous = previous)
    expect_equal(found$membership, rep(c(7, 3), each = 3))
    expect_equal(with(found$changes, c(arrived, departed, next_number)), c(1, 1, 8))
  }
  found$community_labels <- c("7" = "T cells")
  again <- as.data.frame(cluster_modcsa(triangles()[7:1, ], previous = found))
  expect_setequal(again$node[again$community_label %in% "T cells"], c("a", "b", "c"))
  named <- cluster_modcsa(triangles(), previous = rep(c("B", "T"), each = 3))
  expect_equal(as.data.frame(named)$community_label, rep(c("B", "T"), each = 3))
})

test_that("a result without names is matched by its nodes' numbers", {
  found <- cluster_modcsa(karate())
  expect_equal(cluster_modcsa(igraph::add_vertices(karate(), 2), previous = found)$changes$arrived, 2)
  expect_equal(modcsa_compare(found, as.data.frame(found)[34:1, ])$vi, 0)
  expect_equal(modcsa_compare(found, cluster_modcsa(karate(is_named = TRUE)))$vi, 0)
})

test_that("the same call resumes a checkpoint", {
  path <- tempfile()
  edges <- random_edges()
  first <- cluster_modcsa(edges, checkpoint = path, max_trials = 10)
  expect_equal(first$stop_reason, "max_trials")
  expect_equal(cluster_modcsa(edges, checkpoint = path, max_trials = 10)$membership, first$membership)
})

test_that("fixed nodes stay together", {
  found <- cluster_modcsa(triangles(), fixed = c(1, NA, NA, NA, NA, 1))
  expect_equal(found$membership[1], found$membership[6])
})

test_that("scores and comparisons agree with igraph's", {
  graph <- karate(is_named = TRUE)
  thirds <- factor(rep(c("p", "q", "r"), c(5, 20, 9)))
  scored <- modcsa_score(graph, thirds)
  expect_equal(scored$score, igraph::modularity(graph, thirds))
  expect_equal(scored$details$community, factor(c("q", "r", "p")))
  expect_equal(scored$details$size, c(20, 9, 5))
  found <- cluster_modcsa(graph)
  expect_equal(modcsa_compare(found, thirds)$nmi, igraph::compare(found, thirds, "nmi"))
  expect_equal(modcsa_compare(found, rev(igraph::membership(found)))$vi, 0)
  expect_equal(modcsa_compare(c(1, 1, 2, 2, 2), c(1, 1, 1, 2, 2))$changes$moves$from, 2)
})

test_that("a sweep has a partition for each resolution", {
  graph <- karate()
  sweep <- modcsa_sweep(graph, c(0.5, 1))
  table <- as.data.frame(sweep)
  expect_equal(table$communities, c(2, 4))
  expect_equal(table$score[2], igraph::modularity(graph, sweep$partitions[[table$partition[2]]]$membership))
  expect_output(print(sweep), "verdict")
})

test_that("a batch equals its single searches, and keeps going past a bad graph", {
  graphs <- list(first = random_edges(), bad = "no such file", last = triangles())
  expect_warning(batch <- modcsa_batch(graphs, seed = 2, max_trials = 10), "1 of 3 graphs failed")
  expect_equal(batch$first$membership, cluster_modcsa(graphs$first, seed = 2, max_trials = 10)$membership)
  expect_s3_class(batch$bad, "modcsa_input_error")
  expect_equal(is.na(as.data.frame(batch)$error), c(TRUE, FALSE, TRUE))

  table <- cbind(site = rep(c("n", "s"), c(7, 3)), rbind(triangles(), triangles()[1:3, ]))
  groups <- modcsa_batch(table, group_column = "site")
  expect_equal(as.data.frame(groups)[c("graph", "communities")], data.frame(graph = c("n", "s"), communities = 2:1))
})

test_that("a proof's certificate verifies on its own graph only", {
  found <- cluster_modcsa(triangles(), prove = 30)
  expect_true(found$optimal)
  expect_equal(modcsa_verify(triangles(), found$certificate)$upper_bound, found$upper_bound)
  expect_error(modcsa_verify(triangles()[-1, ], found$certificate), class = "modcsa_input_error")
  expect_equal(modcsa_prove(triangles(), rep(1, 6))$gap, found$score, tolerance = 1e-5)
})

test_that("figures, reports and tables have the nodes' names", {
  found <- cluster_modcsa(igraph::as_adjacency_matrix(karate(is_named = TRUE)))
  for (extension in c(".svg", ".html", ".csv")) {
    path <- modcsa_write(found, tempfile(fileext = extension))
    expect_match(paste(readLines(path, warn = FALSE), collapse = ""), "n34")
  }
  expect_error(modcsa_write(found, file.path(tempfile(), "x.svg")), class = "modcsa_error")
})

test_that("files have the result's numbers, and hand them on", {
  graph <- karate(is_named = TRUE)
  earlier <- c(9, 4, 6, 2)[cluster_modcsa(graph)$membership]
  tree <- cluster_modcsa(graph, previous = earlier, nested = TRUE, leaf_size = 6, seed = 1)
  written <- function(extension) modcsa_write(tree, tempfile(fileext = extension))
  table <- utils::read.csv(written(".csv"))
  expect_equal(table[match(tree$names, table$node), ], as.data.frame(tree), ignore_attr = TRUE)
  expect_equal(igraph::V(igraph::read_graph(written(".graphml"), "graphml"))$community, table$community)

  by_r <- tempfile(fileext = ".csv")
  utils::write.csv(as.data.frame(tree), by_r, row.names = FALSE)
  for (previous in list(written(".csv"), written(".json"), by_r, table)) {
    expect_equal(cluster_modcsa(graph, previous = previous, nested = TRUE, leaf_size = 6)$levels, tree$levels)
  }
  for (previous in list(written(".tree"), written(".gexf"))) {
    expect_equal(cluster_modcsa(graph, previous = previous)$membership, earlier)
  }
  expect_setequal(as.integer(readLines(written(".clu"))[-1]), earlier)

  for (result in list(cluster_modcsa(graph, alternatives = 1), modcsa_score(graph, earlier))) {
    table <- utils::read.csv(modcsa_write(result, tempfile(fileext = ".csv")))
    expect_equal(table[match(result$names, table$node), ], as.data.frame(result), ignore_attr = TRUE)
  }
})

test_that("figures have the result's numbers", {
  drawn <- function(result, pattern = "(?<=>)[0-9]+(?=: 3 nodes)", extension = ".svg") {
    text <- paste(readLines(modcsa_write(result, tempfile(fileext = extension)), warn = FALSE), collapse = "")
    sort(unique(as.integer(regmatches(text, gregexpr(pattern, text, perl = TRUE))[[1]])))
  }
  found <- cluster_modcsa(triangles(), prove = 30)
  expect_equal(drawn(found), 1:2)
  expect_equal(drawn(modcsa_verify(triangles(), found$certificate)), 1:2)
  kept <- cluster_modcsa(triangles(), previous = rep(c(7, 3), each = 3))
  expect_equal(drawn(kept), c(3, 7))
  expect_equal(drawn(kept, "(?<=stayed in )[0-9]+", ".html"), c(3, 7))
  expect_equal(drawn(modcsa_score(triangles(), kept)), c(3, 7))
  expect_equal(drawn(modcsa_prove(triangles(), kept)), c(3, 7))
  expect_error(modcsa_write(found, tempfile(fileext = ".png")), "must end in .svg")
})

test_that("a comparison calls communities as the partitions do", {
  changes <- modcsa_compare(c(4, 4, 9, 9), c(1, 1, 2, 2))$changes$communities
  expect_equal(changes[c("community", "second")], data.frame(community = c(4, 9), second = c("1", "2")))
})

test_that("the planted objective says whether there is evidence of communities", {
  club <- cluster_modcsa(karate(), objective = "planted", seed = 1)
  expect_equal(c(club$n_communities, club$bits_saved), c(1, 0))
  cliques <- igraph::disjoint_union(rep(list(igraph::make_full_graph(8)), 3))
  found <- cluster_modcsa(cliques, objective = "planted", seed = 1)
  expect_equal(found$membership, rep(1:3, each = 8))
  expect_equal(found$bits_saved, modcsa_score(cliques, rep(1, 24), objective = "planted")$score - found$score)
  expect_equal(igraph::modularity(found), 2 / 3)
  expect_output(print(found), "saves [1-9][0-9.]+ bits")
  expect_error(cluster_modcsa(cliques, objective = "planted", weights = 1:84), "`weights = NA`")
})
