test_that("every form of a graph gives the command's membership", {
  skip_if_not_installed("igraph")
  edges <- random_edges()
  path <- tempfile(fileext = ".csv")
  utils::write.csv(edges, path, row.names = FALSE)
  printed <- processx::run(command(), c("run", path, "--seed", "4", "--max-trials", "20", "--json"))$stdout
  expected <- unlist(jsonlite::parse_json(printed)$membership) + 1L

  graph <- igraph::graph_from_data_frame(edges, directed = FALSE)
  sparse <- igraph::as_adjacency_matrix(graph, attr = "weight")
  shuffled <- sparse[, rev(colnames(sparse))]
  for (input in list(path, edges, graph, sparse, as.matrix(sparse), Matrix::forceSymmetric(sparse), shuffled)) {
    expect_equal(by_name(cluster_modcsa(input, seed = 4, max_trials = 20)), expected[sort(names(expected))])
  }
})

test_that("a matrix's entry is an arc from its row to its column", {
  arcs <- matrix(0, 4, 4)
  arcs[cbind(c(1, 2, 3, 4, 2), c(2, 1, 4, 3, 3))] <- c(2, 1, 1, 1, -1)
  expect_error(cluster_modcsa(arcs), "row 2 and column 3")
  found <- cluster_modcsa(abs(arcs))
  expect_true(found$directed)
  expect_null(found$names)
  expect_equal(found$members$node, 1:4)
  expect_equal(cluster_modcsa(arcs != 0)$membership, c(1, 1, 2, 2))
  expect_error(cluster_modcsa(matrix(1:10, 5)), "as.data.frame")
  expect_error(cluster_modcsa(matrix(1, 2, 2, dimnames = list(c("a", "b"), c("a", "c")))), "'c' has no row")
})

test_that("nodes come back in their own type", {
  levels <- c("z", "y", "x", "c", "b", "a", "unused")
  factors <- data.frame(lapply(triangles(), factor, levels))
  expect_identical(cluster_modcsa(factors)$members$node, factor(c("a", "b", "c", "x", "y", "z"), levels))
  numbers <- data.frame(from = c(1e5, 0.5, 3e10), to = c(0.5, 3e10, 1e5))
  expect_identical(cluster_modcsa(numbers)$members$node, numbers$from)
  expect_identical(cluster_modcsa(data.frame(from = 3:1, to = c(2L, 1L, 3L)))$members$node, 3:1)
})

test_that("names that are missing, repeated or not ASCII come back as they went in", {
  latin <- iconv("caf\u00e9", "UTF-8", "latin1")
  odd <- c("\u00c5sa", "\u6771\u4eac", "\U0001f600", latin, "NA", "a\"b\\", "two\nlines", " 1", "01", "1")
  for (names in list(c(odd, 11:34), c(NA, as.character(2:34)), rep("same", 34), c("", 2:34))) {
    graph <- igraph::set_vertex_attr(karate(), "name", value = names)
    found <- cluster_modcsa(graph)
    expect_identical(found$names, names)
    expect_equal(modcsa_score(graph, igraph::membership(found))$score, 0.4197896, tolerance = 1e-6)
    expect_equal(cluster_modcsa(graph, previous = found)$changes$moved, 0)
  }
  edges <- data.frame(from = odd[1:4], to = odd[c(2:4, 1)])
  expect_equal(cluster_modcsa(edges)$names, odd[1:4])
})

test_that("sides, layers and edges are members", {
  visits <- matrix(c(1, 1, 0, 0, 0, 0, 1, 1, 0, 0, 1, 1), 4, dimnames = list(letters[1:4], c("a", "Y", "Z")))
  sides <- cluster_modcsa(visits, bipartite = TRUE)
  expect_equal(as.data.frame(sides), data.frame(
    node = c(letters[1:4], "a", "Y", "Z"), side = rep(c("left", "right"), 4:3), community = c(2, 2, 1, 1, 2, 1, 1)
  ))
  expect_equal(modcsa_score(visits, as.data.frame(sides), bipartite = TRUE)$score, sides$score)

  days <- as.Date(c("2020-01-01", "2020-01-02"))
  slices <- cbind(rbind(triangles(), triangles()), day = rep(days, each = 7))
  states <- cluster_modcsa(slices, layer_column = "day")
  expect_equal(unique(states$members$layer), days)
  expect_equal(cluster_modcsa(list(one = triangles(), two = triangles()))$score, states$score)

  links <- cluster_modcsa(triangles(), objective = "partition_density")
  expect_equal(unname(links$members), unname(triangles()))
  expect_false(inherits(links, "communities"))
})

test_that("the engine's options are listed as arguments", {
  expect_output(print(modcsa_options()), "time_limit +Search for this long")
})

test_that("faults are conditions that speak R", {
  expect_error(cluster_modcsa(triangles(), resolutin = 2), "Did you mean `resolution`", class = "modcsa_input_error")
  expect_error(cluster_modcsa(triangles(), 2), "must be named")
  expect_error(cluster_modcsa(triangles(), resolution = NA), "`resolution` must be a number")
  expect_error(cluster_modcsa(triangles(), max_trials = -1), "`max_trials`", class = "modcsa_input_error")
  expect_error(cluster_modcsa(triangles(), initial_membership = 1:2), "needs 6")
  expect_error(cluster_modcsa(tempfile()), class = "modcsa_input_error")
  expect_error(cluster_modcsa(NULL), "must be an igraph graph")
  counted <- cbind(triangles(), calls = c(5, 1, 2, 8, 1, 1, 3), years = 7:1 + 0.5)
  expect_warning(cluster_modcsa(counted), "`weights", class = "modcsa_warning")
  expect_true(cluster_modcsa(counted, weights = "calls")$weighted)
})

test_that("messages count rows from 1", {
  edges <- rbind(triangles(), c(NA, "a"))
  expect_warning(cluster_modcsa(edges), "first in row 8")
  expect_error(cluster_modcsa(cbind(triangles(), weight = c(-1, 1:6))), "row 1:")
  grouped <- cbind(site = rep(c("n", "s"), c(3, 4)), triangles(), weight = c(1:6, -1))
  expect_warning(modcsa_batch(grouped, group_column = "site"), "row 7:")
})

test_that("nodes without edges have the type of the others", {
  nodes <- data.frame(id = 1:4, age = c(1.5, 2, 3, 30))
  expect_identical(cluster_modcsa(data.frame(from = 1:3, to = c(2L, 3L, 1L)), nodes = nodes)$members$node, 1:4)
})
