\name{modcsa_interrupted}
\alias{modcsa_interrupted}
\title{The best result of an interrupted call}
\description{
An interrupt stops a search, a sweep, a batch or a proof, and returns to the prompt. What it had found is kept.
}
\usage{
modcsa_interrupted()
}
\value{
What the last interrupted call would have returned, as far as it got, or \code{NULL}.
}
\examples{
modcsa_interrupted()
}
