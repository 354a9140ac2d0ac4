library(testthat)
library(covargpu)

results <- as.data.frame(test_check("covargpu", stop_on_failure = FALSE))
failed <- results$failed > 0 | results$error

# One outcome a line, for CI to count.
if (nzchar(Sys.getenv("COVAR_TEST_OUTCOMES"))) {
  outcomes <- ifelse(results$skipped, "skipped", "passed")
  outcomes[failed] <- "failed"
  writeLines(outcomes, Sys.getenv("COVAR_TEST_OUTCOMES"))
}
if (any(failed)) stop("These tests failed: ", toString(results$test[failed]))
