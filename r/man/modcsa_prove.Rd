\name{modcsa_prove}
\alias{modcsa_prove}
\alias{modcsa_verify}
\title{Prove how good a partition is}
\description{
\code{modcsa_prove} bounds the score of every partition, under modularity or CPM. \code{modcsa_verify} works out what a
certificate proves, from it and the graph alone. To search and then prove, use \code{cluster_modcsa(graph, prove = 60)}.
}
\usage{
modcsa_prove(graph, partition, time_limit = 60, ..., weights = NULL,
  progress = interactive())
modcsa_verify(graph, certificate, ..., weights = NULL)
}
\arguments{
\item{graph, partition, ..., weights}{As in \code{\link{modcsa_score}}.}
\item{time_limit}{Seconds, or text such as \code{"10m"}.}
\item{progress}{Whether to show a line after two seconds.}
\item{certificate}{A result's \code{certificate}, or a file that holds one, as \code{writeBin} makes it.}
}
\value{
A \code{communities} object with \code{score}, \code{upper_bound}, \code{gap} and \code{optimal}.
\code{modcsa_prove} adds the \code{certificate}.
}
\examples{
ring <- data.frame(from = 1:12, to = c(2:12, 1))
proof <- modcsa_prove(ring, rep(1:3, each = 4))
modcsa_verify(ring, proof$certificate)$optimal
}
