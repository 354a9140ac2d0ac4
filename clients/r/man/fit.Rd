\name{fit}
\alias{fit}
\alias{backtest}
\alias{monitor}
\alias{run}
\alias{prepare}
\alias{covar_options}
\title{Fit, Backtest and Monitor CoVaR}
\description{
Each function runs the \command{covar} command of its name. \code{fit} estimates VaR, CoVaR and Delta CoVaR, and ranks
the institutions. \code{backtest} forecasts each period from earlier ones, and tests the forecasts. \code{monitor}
ranks at every date from the data known before it. \code{run} fits the scenarios of a study file. \code{prepare}
returns the data exactly as they would be fitted. \code{covar_options} lists the arguments of any of them.
}
\usage{
fit(..., progress = interactive())
backtest(..., progress = interactive())
monitor(..., progress = interactive())
run(study, ..., progress = interactive())
prepare(..., progress = interactive())
covar_options(command = "fit")
}
\arguments{
  \item{...}{The command's options, with underscores for hyphens. One that takes files also takes a data frame, a
    matrix, an \pkg{xts} series or a list of them. One that takes several values takes a vector, and a switch takes
    \code{TRUE}. Give \code{out} to keep the result folder, which the same call then resumes.}
  \item{progress}{Whether to show a progress bar.}
  \item{study}{The path of a study file.}
  \item{command}{A command's name.}
}
\details{
The tool is the one that \code{options(covargpu.tool)} names, or else the environment variable \env{COVAR_TOOL}, or
else \command{covar} on the \env{PATH}. An interrupt stops it.

Its notes, warnings and errors are conditions of class \code{covar_message}, \code{covar_warning} and
\code{covar_error}. Each has a stable \code{code}, which is also a class, as in \code{covar_fits_skipped}. An error's
\code{option} is the argument at fault.
}
\value{
\link[=read_results]{Results}. \code{covar_options} gives a data frame with a row for each argument.
}
\examples{
if (nzchar(Sys.which("covar"))) {
  market <- rnorm(300)
  returns <- data.frame(
    date = as.Date("2018-01-05") + 7 * (0:299),
    INDEX = market, BANK = market + rnorm(300), INSURER = 0.5 * market + rnorm(300)
  )
  results <- fit(returns = returns, system = "INDEX", tau = 0.1)
  results$ranking[c("rank", "institution", "delta_covar")]
}
}
