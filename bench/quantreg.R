# Times quantreg on the sweep's regressions: for each firm its median, and at
# ten levels its VaR and the system's CoVaR. Prints the processor seconds for
# point estimates, and for those with the errors of 200 bootstrap samples.
# Arguments: the returns, the state variables, the system's name, and n, where
# one firm in n is bootstrapped.
suppressMessages(library(quantreg))
arguments <- commandArgs(trailingOnly = TRUE)
returns <- read.csv(arguments[1], check.names = FALSE)
state <- read.csv(arguments[2], check.names = FALSE)
regressors <- cbind(1, as.matrix(state[match(returns$date, state$date), -1]))
system_returns <- returns[[arguments[3]]]
firms <- setdiff(names(returns), c("date", arguments[3]))

seconds_for <- function(chosen, estimate) {
  fit <- function(x, y, tau) {
    rows <- complete.cases(x, y)
    estimate(x[rows, ], y[rows], tau)
  }
  used <- system.time(suppressWarnings(for (firm in chosen) {
    fit(regressors, returns[[firm]], 0.5)
    for (tau in (1:10) / 100) {
      fit(regressors, returns[[firm]], tau)
      fit(cbind(regressors, returns[[firm]]), system_returns, tau)
    }
  }))
  sum(used[c("user.self", "sys.self")]) * length(firms) / length(chosen)
}

bootstrap <- function(x, y, tau) {
  list(rq.fit(x, y, tau), boot.rq(x, y, tau, R = 200))
}

sampled <- firms[seq(1, length(firms), by = as.integer(arguments[4]))]
cat(seconds_for(firms, rq.fit), seconds_for(sampled, bootstrap))
