\name{read_results}
\alias{read_results}
\alias{draws}
\alias{report}
\title{Tables, Draws and the Report}
\description{
\code{read_results} opens a finished result folder, whether R, Python or the command line wrote it. \code{draws} gives
one fit's draws, and \code{report} the report.
}
\usage{
read_results(folder)
draws(results, institution = NULL, equation = "covar", ...)
report(results)
}
\arguments{
  \item{folder}{The folder's path.}
  \item{results}{What \code{read_results}, \code{\link{fit}} or one of its siblings returned.}
  \item{institution, equation, ...}{Values that pick one row of \code{results$fits}. Add \code{tau}, \code{model},
    \code{system} or \code{scenario} where there are several. The run must have had \code{save_draws}:
    \code{"netcdf"} keeps every digit and needs \pkg{ncdf4}, and \code{"csv"} keeps nine.}
}
\value{
Results hold each table as a data frame, as in \code{results$ranking}. Beside the tables are \code{tables} (their
names), \code{folder}, \code{record} (the contents of \file{run.json}), \code{messages} (the notes and warnings) and
\code{output} (what the tool printed).

\code{draws} gives a data frame with \code{.chain}, \code{.iteration} and a column for each parameter, which
\code{posterior::as_draws_df} takes.

\code{report} gives an object that, when printed, shows the report in the viewer, a knitted HTML document or a Jupyter
notebook. Its \code{path} is the file.
}
