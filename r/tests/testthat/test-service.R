test_that("a service gives what this process does", {
  state <- tempfile()
  before <- Sys.getenv("XDG_STATE_HOME")
  Sys.setenv(XDG_STATE_HOME = state)
  on.exit(Sys.setenv(XDG_STATE_HOME = before))
  service <- processx::process$new(command(), c("serve", "--data", tempfile(), "--http", "127.0.0.1:0"), stdout = "|")
  on.exit(service$kill(), add = TRUE)
  server <- sub(".*(http://[0-9.:]+).*", "\\1", wait_for_line(service, "http://"))

  edges <- random_edges(60)
  slices <- list(edges, edges[-(1:20), ])
  calls <- list(
    list(edges, stability = TRUE, roles = TRUE, robustness = 2, alternatives = 1),
    list(edges, nested = TRUE, leaf_size = 5, previous = c(rep(9, 30), rep(4, 30))),
    list(slices, stability = TRUE),
    list(triangles(), objective = "partition-density")
  )
  for (arguments in calls) {
    arguments <- c(arguments, seed = 3, max_trials = 40)
    there <- do.call(cluster_modcsa, c(arguments, server = server))
    expect_equal(as.data.frame(there), as.data.frame(do.call(cluster_modcsa, arguments)))
    expect_type(there$job, "character")
  }

  proven <- cluster_modcsa(triangles(), prove = 30, server = server)
  expect_true(modcsa_verify(triangles(), proven$certificate)$optimal)
  expect_match(readLines(modcsa_write(proven, tempfile(fileext = ".svg")), warn = FALSE), "<svg", all = FALSE)
  expect_equal(utils::read.csv(modcsa_write(proven, tempfile(fileext = ".csv")))$community, proven$membership)

  sweep <- function(...) modcsa_sweep(edges, c(0.5, 2), seed = 1, max_trials = 10, ...)
  expect_equal(lapply(sweep(server = server)$partitions, by_name), lapply(sweep()$partitions, by_name))
  batch <- function(...) modcsa_batch(list(a = edges, b = triangles()), seed = 1, max_trials = 10, ...)
  expect_equal(lapply(batch(server = server), by_name), lapply(batch(), by_name))
  proofs <- modcsa_batch(list(triangles()), prove = 30, server = server)
  expect_true(modcsa_verify(triangles(), proofs[[1]]$certificate)$optimal)
  expect_warning(batch(server = server, min_size = 10), "b: No partition meets the limits: `min_size = 10`")

  expect_error(cluster_modcsa(edges, server = server, token = strrep("x", 20)), "`token`", class = "modcsa_input_error")
  expect_error(cluster_modcsa(edges, server = server, workers = 1), "leave `workers` out")
})
