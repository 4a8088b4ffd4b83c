\name{modcsa_write}
\alias{modcsa_write}
\title{Write a figure, a report or a table}
\description{
Writes the same files as the \command{modcsa} command, with the communities numbered as in the result, from 1. Only JSON
is the command's own, from 0. The pictures of \code{\link{modcsa_score}} show the partition's own labels.
A result that was saved, or that came from a forked process, no longer has its graph: write
\code{modcsa_score(graph, result)} instead.
}
\usage{
modcsa_write(x, path, label = NULL, annotate = NULL)
}
\arguments{
\item{x}{A result or a sweep.}
\item{path}{Its extension picks the format: \code{svg} for the figure, \code{html} for the report, or \code{tsv},
  \code{csv}, \code{json}, \code{clu}, \code{graphml}, \code{gexf}, \code{gml}, \code{tree} or \code{ftree}.}
\item{label}{The node attribute that names the nodes in a picture.}
\item{annotate}{A node attribute with which the communities are compared.}
}
\value{
The path, invisibly.
}
\examples{
ring <- data.frame(from = 1:12, to = c(2:12, 1))
modcsa_write(cluster_modcsa(ring), tempfile(fileext = ".svg"))
}
