\name{modcsa_options}
\alias{modcsa_options}
\title{The options of a search}
\description{
Each option of the \command{modcsa} command is an argument of \code{\link{cluster_modcsa}} and the other functions,
with underscores for dashes. This function lists them. A time is seconds, a \code{difftime} or text such as \code{"10m"}.
}
\usage{
modcsa_options()
}
\value{
A data frame with each option's \code{name}, \code{group}, \code{choices} and \code{description}. The groups are
\code{"search"}, \code{"reading"} and \code{"parameter"}, which tunes the methods.
}
\section{Further arguments}{
\describe{
\item{\code{nodes}}{A data frame or a file that adds nodes without edges, and attributes.}
\item{\code{workers}}{The number of threads. The default is every core, and it never changes the result.}
\item{\code{checkpoint}}{A file that saves a search or a batch. The same call resumes it, so no seed is drawn.}
\item{\code{server}}{The address of a \command{modcsa serve}, which then runs the search, sweep or batch.
  An interrupt cancels the job.}
\item{\code{token}, \code{server_ca}}{The service's token, by default \env{MODCSA_TOKEN} or that of your own service on
  this machine; and a PEM file of certificates to trust.}
}
}
\examples{
options <- modcsa_options()
options[options$group == "search", ]
}
