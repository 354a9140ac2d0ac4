# R CMD check must pass where the tool is not installed. In CI its absence fails the test.
needs <- function(present, what) {
  if (!present && Sys.getenv("CI") == "true") stop("CI must provide ", what)
  testthat::skip_if_not(present, paste("Needs", what))
}

needs_tool <- function() needs(nzchar(Sys.which("covar")), "covar on the PATH")

needs_package <- function(name) needs(requireNamespace(name, quietly = TRUE), name)

market <- function(names = c("INDEX", "A", "B"), weeks = 200) {
  set.seed(1)
  common <- rnorm(weeks)
  series <- lapply(seq_along(names), function(place) common + rnorm(weeks))
  list2DF(c(list(date = as.Date("2015-01-02") + 7 * (seq_len(weeks) - 1)), structure(series, names = names)))
}

# Short chains, whose warnings are not what is being tested.
quickly <- function(command, ..., no_report = TRUE) {
  needs_tool()
  suppressMessages(suppressWarnings(command(..., chains = 4, warmup = 50, draws = 50, no_report = no_report)))
}

error_of <- function(code) {
  needs_tool()
  tryCatch(suppressMessages(code), covar_error = identity)
}
