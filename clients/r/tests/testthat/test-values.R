awkward <- c("NA", "0001", "Apple, Inc.", "=1+1", "'=quoted", "say \"so\"", "Soci\u00e9t\u00e9 \u4e09\u83f1")

test_that("every double, date, gap and name of a wide frame comes back as it went", {
  given <- market(c("INDEX", awkward))
  given[[3]] <- given[[3]] * 10^runif(nrow(given), -12, 0)
  given[5, 4] <- NA
  expect_identical(quickly(prepare, returns = given)$returns, given)
})

test_that("names in a column survive too", {
  wide <- market(c("INDEX", awkward))
  long <- data.frame(date = wide$date, ticker = rep(names(wide)[-1], each = nrow(wide)), value = unlist(wide[-1]))
  expect_identical(quickly(prepare, returns = long)$returns[names(wide)], wide)
})

test_that("awkward names can be chosen, and are the ranking's, in either format", {
  for (format in c("parquet", "csv")) {
    given <- market(c("-INDEX", awkward, "OTHER"))
    ranking <- quickly(fit, returns = given, system = "-INDEX", institutions = awkward, format = format)$ranking
    expect_setequal(ranking$institution, awkward)
    expect_identical(unique(ranking$system), "-INDEX")
    expect_type(ranking$rank, "integer")
    expect_s3_class(ranking$last_date, "Date")
  }
})

test_that("a name beyond ASCII can be chosen in the C locale", {
  before <- Sys.getlocale("LC_CTYPE")
  on.exit(Sys.setlocale("LC_CTYPE", before))
  Sys.setlocale("LC_CTYPE", "C")
  expect_identical(quickly(prepare, returns = market(awkward), system = awkward[7])$summary$series, awkward)
})

test_that("dates may be row names, or times in a zone east of Greenwich", {
  given <- market()
  as_matrix <- as.matrix(given[-1])
  rownames(as_matrix) <- format(given$date)
  in_tokyo <- transform(given, date = as.POSIXct(format(date), tz = "Asia/Tokyo"))
  expect_identical(quickly(prepare, returns = as_matrix)$returns, given)
  expect_identical(quickly(prepare, returns = in_tokyo)$returns, given)
})

test_that("a list names its frames, and a named vector its formulas", {
  given <- market()
  assets <- data.frame(date = given$date, A = 1:200, B = 201:400)
  prepared <- quickly(prepare,
    returns = given, system = "INDEX", firm = list(assets = assets), derive = c(TWICE = "2*assets"), use = "TWICE",
    from = given$date[101]
  )
  expect_identical(prepared$firm$TWICE, 2 * c(101:200, 301:400))
})

test_that("a parameter's mean is that of its draws to the last digits, and posterior reads them", {
  needs_package("ncdf4")
  needs_package("posterior")
  for (format in c("netcdf", "csv")) {
    results <- quickly(fit, returns = market(), system = "INDEX", save_draws = format)
    beta <- subset(results$parameters, institution == "A" & parameter == "beta")
    sample <- posterior::as_draws_df(draws(results, "A"))
    expect_equal(mean(sample$beta), beta$mean, tolerance = if (format == "csv") 1e-8 else 1e-13)
    expect_equal(posterior::rhat(posterior::extract_variable_matrix(sample, "beta")), beta$rhat, tolerance = 1e-4)
  }
  expect_identical(error_of(draws(results))$code, "not-one-fit")
})
