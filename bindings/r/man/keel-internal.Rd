\name{keel-internal}
\alias{[,ExternalReference-method}
\alias{[<-,ExternalReference-method}
\alias{length,SWIGArray-method}
\title{Methods of the SWIG Runtime}
\description{
SWIG defines these methods in every package that it generates. This package does not use them.
}
\keyword{internal}
