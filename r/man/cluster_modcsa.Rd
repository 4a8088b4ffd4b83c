\name{cluster_modcsa}
\alias{cluster_modcsa}
\alias{as.data.frame.modcsa_partition}
\alias{modcsa}
\title{Find a graph's communities}
\description{
Searches for the best partition of a graph. It stands in for \code{igraph::cluster_leiden}, also as the
\code{cluster.fun} of \code{bluster::NNGraphParam}. The default objective is modularity, where
\code{cluster_leiden}'s is CPM.
}
\usage{
cluster_modcsa(graph, ..., weights = NULL, resolution = NULL,
  initial_membership = NULL, vertex_weights = NULL,
  objective_function = NULL, previous = NULL, fixed = NULL,
  seed = NULL, progress = interactive(), resolution_parameter = NULL)
}
\arguments{
\item{graph}{An igraph graph, a matrix, a sparse \code{Matrix}, a data frame or a file's path. A list of graphs in
  memory is the layers of one network.}
\item{...}{Any of \code{\link{modcsa_options}}, such as \code{effort = "quick"}, \code{time_limit = "10m"},
  \code{nested = TRUE} or \code{significance = 99}. \code{cluster_leiden}'s \code{n_iterations} and \code{beta} are
  accepted, and have no effect.}
\item{weights}{\code{NULL} uses the graph's own, which in igraph are the attribute \code{weight}. \code{NA} ignores
  them. It may also be a number for each edge, or the name of an attribute or a column. A missing weight is an error,
  where \code{cluster_leiden} would ignore them all.}
\item{resolution, resolution_parameter}{Higher gives smaller communities. For modularity the default is 1. The second
  is igraph's older name.}
\item{initial_membership}{A partition to start from. The result is no worse.}
\item{vertex_weights}{A size for each node, or the name of a node attribute. As in \code{cluster_leiden}, the objective is then CPM.}
\item{objective_function}{\code{"modularity"} or \code{"CPM"}, as in \code{cluster_leiden}, so it may
  also come second without its name. The option \code{objective} has more.}
\item{previous}{An earlier partition, whose communities keep their numbers and labels. Its nodes may differ.}
\item{fixed}{A partition of some nodes, which must stay in those groups. The other nodes are \code{NA} or left out.}
\item{seed}{By default one is drawn from R's generator, so \code{set.seed} makes the result repeatable.}
\item{progress}{Whether to show a line after two seconds.}
}
\section{Partitions}{
A partition is a result, an igraph \code{communities} object, a vector or factor, a list with a vector of nodes for
each community, a data frame with \code{node} and \code{community}, or a file's path. A vector with names is matched to
a graph with names by those, and any other by position. As \code{previous}, a partition keeps its numbers. If it has a
community 0, or is a JSON result, each rises by 1.
}
\section{Conditions}{
Errors have the class \code{modcsa_error}, and most also \code{modcsa_input_error}, \code{modcsa_limit_error} or
\code{modcsa_io_error}. A doubt about how the input was read is a \code{modcsa_warning}.
After an interrupt, see \code{\link{modcsa_interrupted}}.
}
\value{
An igraph \code{communities} object, numbered from 1 by falling size. \code{as.data.frame} gives a row for each node.
Among its parts, which \code{$} takes, are:
\item{membership, names}{Each node's community and name, in the order of the input.}
\item{members}{A data frame of what is grouped, in the input's own types: nodes, nodes with their side or layer, or
  for partition density edges.}
\item{score, objective, modularity}{\code{modularity} is the score if that is the objective, and otherwise the
  partition's modularity at resolution 1.}
\item{nb_clusters, quality}{As from \code{cluster_leiden}. \code{quality} is the score. Under CPM it ranks partitions
  as igraph's does, on another scale.}
\item{bits_saved}{With \code{objective = "planted"}: the bits saved over one community. Unless that is above 0, the
  partition is no evidence of communities.}
\item{seed, trials, seconds, stop_reason, still_improving}{The same seed, with \code{trials} as \code{max_trials},
  repeats the result.}
\item{notes}{What was guessed or left out in reading the input.}
\item{levels, paths}{With \code{nested}: matrices with a column for each level, numbered within the level and within
  the parent.}
\item{changes, community_labels}{With \code{previous}: what became of each community, and the labels that were handed
  on, named by number. Set \code{community_labels} to label a result before it becomes a \code{previous}.}
\item{stability, roles, alternatives, significance, robustness}{With the options of those names.}
\item{upper_bound, gap, optimal, certificate}{With \code{prove}.}
}
\examples{
edges <- data.frame(from = c("a", "b", "c", "c", "x", "y", "z"),
                    to = c("b", "c", "a", "x", "y", "z", "x"))
as.data.frame(cluster_modcsa(edges, roles = TRUE))

if (requireNamespace("igraph", quietly = TRUE)) {
  karate <- igraph::make_graph("Zachary")
  set.seed(1)
  found <- cluster_modcsa(karate, significance = 19)
  print(found)
  plot(found, karate)

  later <- cluster_modcsa(igraph::delete_edges(karate, 1:5), previous = found)
  later$changes$communities
}
}
