\name{modcsa_score}
\alias{modcsa_score}
\alias{modcsa_compare}
\title{Score or compare any partitions}
\description{
\code{modcsa_score} scores a partition and describes its communities. \code{modcsa_compare} says how alike two are,
and what changed from the first to the second.
}
\usage{
modcsa_score(graph, partition, ..., weights = NULL, vertex_weights = NULL)
modcsa_compare(first, second, shared = FALSE, nested = FALSE)
}
\arguments{
\item{graph, ..., weights}{As in \code{\link{cluster_modcsa}}.}
\item{vertex_weights}{With \code{objective = "cpm"}, a size for each node.}
\item{partition, first, second}{In any of the forms that \code{\link{cluster_modcsa}} lists.}
\item{shared}{Whether to compare only the nodes that both have.}
\item{nested}{Whether to give the changes in every level of two nested results.}
}
\value{
\code{modcsa_score} gives a \code{communities} object with its \code{score}, and \code{details}: each community's
size, weights, components and conductance, under the partition's own label.

\code{modcsa_compare} gives a list of \code{vi}, \code{nmi}, \code{rand}, \code{adjusted_rand} and \code{changes}.
}
\examples{
ring <- data.frame(from = 1:12, to = c(2:12, 1))
halves <- factor(rep(c("left", "right"), each = 6))
modcsa_score(ring, halves)$details
modcsa_compare(halves, cluster_modcsa(ring))$nmi
}
