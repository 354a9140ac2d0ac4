# Times MCMCpack's MCMCquantreg on one regression, and prints its seconds and its worst coefficient's bulk ESS.
# Arguments: a CSV file with the response first, tau, sigma, the sweeps, the seed.
# MCMCquantreg fixes sigma at 1, so the response is divided by our posterior mean of sigma, and the prior scaled to match.
suppressMessages({ library(MCMCpack); library(posterior) })
arguments <- commandArgs(trailingOnly = TRUE)
data <- as.matrix(read.csv(arguments[1], header = FALSE))
setting <- setNames(as.numeric(arguments[-1]), c("tau", "sigma", "sweeps", "seed"))
y <- data[, 1] / setting[["sigma"]]
x <- data[, -1]
seconds <- system.time(draws <- MCMCquantreg(
  y ~ x, tau = setting[["tau"]], burnin = 500, mcmc = setting[["sweeps"]] - 500, B0 = setting[["sigma"]]^2 / 100, seed = setting[["seed"]]
))[["elapsed"]]
cat(seconds, min(apply(draws, 2, ess_bulk)))
