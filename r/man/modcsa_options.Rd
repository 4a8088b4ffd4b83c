\name{modcsa_options}
\alias{modcsa_options}
\title{The options of a search}
\description{
Each option of the \command{modcsa} command is an argument of \code{\link{cluster_modcsa}} and the other functions,
with underscores for dashes. A time is seconds, a \code{difftime} or text such as \code{"10m"}.
}
\usage{
modcsa_options()
}
\value{
A data frame with each option's \code{name}, \code{group}, \code{choices} and \code{description}. The group
\code{"parameter"} tunes the methods, and is not listed here.
}
\section{Searching}{
\Sexpr[stage=render,results=rd]{modcsa:::options_rd("search")}
}
\section{Reading}{
\code{nodes} is a data frame or a file that adds nodes without edges, and attributes.
\Sexpr[stage=render,results=rd]{modcsa:::options_rd("reading")}
}
\section{Running}{
\describe{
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
options$name[options$group == "parameter"]
}
