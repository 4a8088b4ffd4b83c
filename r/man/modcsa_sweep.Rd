\name{modcsa_sweep}
\alias{modcsa_sweep}
\alias{as.data.frame.modcsa_sweep}
\title{Search at several resolutions}
\description{
Searches at each resolution, and finds the ranges in which one partition stays best.
}
\usage{
modcsa_sweep(graph, resolutions, ..., weights = NULL,
  progress = interactive())
}
\arguments{
\item{graph, ..., weights, progress}{As in \code{\link{cluster_modcsa}}. Limits apply to each search.}
\item{resolutions}{Numbers, in any order.}
}
\value{
A list whose \code{partitions} are \code{communities} objects, each with its range as \code{from} and \code{to}, and a
\code{verdict}. \code{recommended} is the one with the widest range that is more than chance, or \code{NULL}.
\code{as.data.frame} gives a row for each resolution.
}
\examples{
ring <- data.frame(from = 1:12, to = c(2:12, 1))
modcsa_sweep(ring, c(0.5, 1, 2))
}
