test_that("an error has the tool's code, as a field and a class, and the argument at fault", {
  problem <- error_of(fit(returns = market(), system = "INDEX", prior_variance = "wide"))
  expect_s3_class(problem, "covar_bad_option_value")
  expect_identical(c(problem$code, problem$option), c("bad-option-value", "prior_variance"))
  expect_match(conditionMessage(error_of(fit(returns = market(), sistem = "INDEX"))), "--system")
})

test_that("values that would be misread are refused", {
  expect_identical(error_of(fit(market()))$code, "bad-usage")
  expect_identical(error_of(fit(returns = market(), institutions = c("A", NA)))$option, "institutions")
  expect_identical(error_of(fit(returns = market(), institutions = character()))$option, "institutions")
  expect_identical(error_of(fit(returns = market(), lag = 1:2))$option, "lag")
  expect_identical(error_of(fit(returns = market(), overwrite = "no"))$option, "overwrite")
  expect_identical(error_of(fit(returns = market()[0, ]))$option, "returns")
  expect_identical(error_of(fit(returns = 1:3))$option, "returns")
})

test_that("a missing tool is explained", {
  before <- options(covargpu.tool = tempfile())
  on.exit(options(before))
  expect_error(fit(returns = market()), class = "covar_tool_not_found")
})

test_that("skipped fits give a warning with its code, beside the other results and a full bar", {
  needs_tool()
  given <- market()
  given$B[-(1:3)] <- NA
  codes <- character()
  keep <- function(doubt) {
    codes <<- c(codes, doubt$code)
    invokeRestart("muffleWarning")
  }
  shown <- capture.output(type = "message", {
    results <- withCallingHandlers(fit(returns = given, system = "INDEX", progress = TRUE), covar_warning = keep)
  })
  expect_true("fits-skipped" %in% codes)
  expect_identical(results$ranking$institution, "A")
  expect_match(paste(shown, collapse = ""), "100%")
})

test_that("an interrupt stops the tool and leaves its folder unlocked", {
  needs_tool()
  skip_on_os("windows")
  folder <- tempfile()
  given <- market()

  # The second process interrupts this one once the run has begun, as Ctrl-C would.
  waiting <- sprintf("until [ -e '%s/run.json' ]; do sleep 0.05; done; kill -INT %d", folder, Sys.getpid())
  finger <- processx::process$new("sh", c("-c", waiting))
  on.exit(finger$kill())
  outcome <- tryCatch(
    suppressMessages(fit(returns = given, system = "INDEX", warmup = 1e7, threads = 1, out = folder)),
    interrupt = function(signal) "interrupted"
  )

  expect_identical(outcome, "interrupted")
  expect_identical(error_of(read_results(folder))$code, "run-unfinished")
  expect_length(quickly(fit, returns = given, system = "INDEX", out = folder, overwrite = TRUE)$ranking$rank, 2)
})
