test_that("on real data the ranking is the tool's own", {
  needs_tool()
  shared <- Sys.getenv("COVAR_SHARED")
  skip_if_not(dir.exists(shared), "Needs the folder ../shared, named by COVAR_SHARED")
  file <- file.path(shared, "data", "us19", "returns_weekly.csv")
  folder <- tempfile()
  options <- c("--system", "SP500", "--institutions", "GS,JPM", "--tau", "0.025,0.05", "--no-report")
  processx::run("covar", c("fit", "--returns", file, options, "--out", folder))
  expected <- read.csv(file.path(folder, "ranking.csv"))

  # R's own reading of a decimal can be off in the last bit, and jsonlite's is not.
  frame <- read.csv(file, colClasses = "character", check.names = FALSE)
  frame[-1] <- lapply(frame[-1], function(cells) jsonlite::fromJSON(paste0("[", toString(cells), "]")))
  ranking <- suppressWarnings(suppressMessages(
    fit(returns = frame, system = "SP500", institutions = c("GS", "JPM"), tau = c(0.025, 0.05))$ranking
  ))

  expect_identical(names(ranking), names(expected))
  expect_identical(ranking$institution, expected$institution)
  numbers <- names(Filter(is.numeric, expected))
  expect_equal(ranking[numbers], expected[numbers], tolerance = 1e-7)
})

test_that("the arguments are those of the tool's help", {
  needs_tool()
  for (command in c("fit", "backtest", "monitor", "run", "prepare")) {
    help <- strsplit(processx::run("covar", c(command, "--help"))$stdout, "\n")[[1]]
    listed <- sub("^  --([a-z-]+).*", "\\1", grep("^  --", help, value = TRUE))
    expect_setequal(chartr("_", "-", covar_options(command)$argument), setdiff(listed, "progress"))
  }
})

test_that("a backtest's realised values are the returns that it was given", {
  given <- market()
  forecasts <- quickly(backtest, returns = given, system = "INDEX", start = given$date[181], refit = 20)$forecasts
  own <- subset(forecasts, institution == "A" & model == "static" & equation == "var")
  expect_identical(own$realised, given$A[181:200])
})

test_that("a monitor given longer data adds dates and keeps the earlier rows", {
  given <- market(c("A", "B", "C"))
  folder <- tempfile()
  earlier <- quickly(monitor, returns = given[1:197, ], start = given$date[195], out = folder)$history
  later <- quickly(monitor, returns = given, start = given$date[195], out = folder)$history
  expect_identical(max(later$date) - max(earlier$date), as.difftime(21, units = "days"))
  expect_identical(later$mean[later$date %in% earlier$date], earlier$mean)
})

test_that("a study's own folder and format are kept", {
  study <- file.path(tempfile(), "study.toml")
  dir.create(dirname(study))
  writeLines(c("system = 'INDEX'", "out = 'kept'", "format = 'csv'", "lag = [0, 1]"), study)
  results <- quickly(run, study, returns = market())
  expect_true(file.exists(file.path(dirname(study), "kept", "ranking.csv")))
  expect_length(unique(results$ranking$scenario), 2)
  expect_identical(read_results(results$folder)$ranking, results$ranking)
})

test_that("a dry run has no tables", {
  expect_output(print(quickly(fit, returns = market(), system = "INDEX", dry_run = TRUE)), "Tables: none")
})

test_that("a table that waits is not read from a folder that has since changed", {
  folder <- tempfile()
  results <- quickly(fit, returns = market(), system = "INDEX", out = folder)
  for (table in c("first", "second")) read_later(results, table, file.path(folder, "ranking.parquet"))
  expect_identical(results$first, results$ranking)
  quickly(fit, returns = market(), system = "INDEX", out = folder, tau = 0.1, overwrite = TRUE)
  expect_identical(error_of(results$second)$code, "results-changed")
})

test_that("the report is shown in a knitted page and in a notebook", {
  needs_package("knitr")
  needs_package("repr")
  shown <- report(quickly(fit, returns = market(), system = "INDEX", no_report = FALSE))
  frame <- repr::repr_html(shown)
  expect_match(frame, "^<iframe [^<>]* srcdoc=\"&lt;![^<>\"]*\"></iframe>$", perl = TRUE)
  knitr::opts_knit$set(rmarkdown.pandoc.to = "html")
  on.exit(knitr::opts_knit$restore())
  expect_match(knitr::knit_print(shown), "<iframe title", fixed = TRUE)
})
