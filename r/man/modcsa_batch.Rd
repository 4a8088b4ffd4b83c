\name{modcsa_batch}
\alias{modcsa_batch}
\alias{as.data.frame.modcsa_batch}
\title{Search many graphs}
\description{
Searches each graph as \code{\link{cluster_modcsa}} would, and shares the cores between them.
}
\usage{
modcsa_batch(graphs, ..., group_column = NULL, weights = NULL,
  progress = interactive())
}
\arguments{
\item{graphs}{A list of graphs, a vector of paths, or with \code{group_column} one table of edges or its file.}
\item{..., weights, progress}{As in \code{\link{cluster_modcsa}}. They apply to each graph.}
\item{group_column}{The column that says which graph a row belongs to.}
}
\value{
A list of results, with the names of \code{graphs} or of the groups. A graph that cannot be used has its error in
place of a result, and there is one warning for all such. \code{as.data.frame} gives a row for each graph.
}
\examples{
contacts <- data.frame(school = rep(c("north", "south"), each = 6),
                       from = 1:12, to = c(2:6, 1, 8:12, 7))
modcsa_batch(contacts, group_column = "school")
}
