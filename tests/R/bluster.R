# cluster_modcsa as bluster's cluster.fun. It comes from Debian, so this also tries an older R and igraph.
library(bluster)
library(modcsa)

set.seed(1)
blobs <- rep(1:3, each = 40)
points <- matrix(rnorm(240), ncol = 2) + cbind(c(0, 9, 0), c(0, 0, 9))[blobs, ]

found <- clusterRows(points, NNGraphParam(k = 20, cluster.fun = cluster_modcsa), full = TRUE)
stopifnot(is.factor(found$clusters), igraph::compare(found$clusters, blobs, "adjusted.rand") == 1)

# The weights of the shared neighbours count, and cluster.args reach the search.
graph <- found$objects$graph
finer <- clusterRows(points, NNGraphParam(k = 20, cluster.fun = cluster_modcsa, cluster.args = list(resolution = 4)))
modularity <- igraph::modularity(graph, found$clusters, weights = igraph::E(graph)$weight)
stopifnot(nlevels(finer) > 3, abs(igraph::modularity(found$objects$communities) - modularity) < 1e-9)
