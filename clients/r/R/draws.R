# One fit's draws, in the layout that the posterior package reads.

draws <- function(results, institution = NULL, equation = "covar", ...) {
  file <- draws_file(results, list(institution = institution, equation = equation, ...))
  if (endsWith(file, ".nc")) read_netcdf_draws(file) else read_tables(file)[[1]]
}

draws_file <- function(results, key) {
  fits <- results$fits
  if (all(is.na(fits$draws_file))) {
    stop(covar_error("No draws were saved. Fit with save_draws = \"netcdf\".", "no-draws", "save_draws"))
  }
  matches <- !is.na(fits$draws_file)
  for (column in names(Filter(Negate(is.null), key))) {
    if (!column %in% names(fits)) {
      stop(covar_error(sprintf("The table 'fits' has no column '%s'.", column), "unknown-column", column))
    }
    matches <- matches & fits[[column]] %in% key[[column]]
  }

  files <- unique(fits$draws_file[matches])
  if (length(files) != 1) {
    advice <- "Pick one row of the table 'fits' by its institution, equation, tau, model, system or scenario."
    stop(covar_error(sprintf("%d fits with draws match. %s", length(files), advice), "not-one-fit"))
  }
  refuse_if_replaced(results)
  file.path(results$folder, files)
}

read_netcdf_draws <- function(file) {
  if (!requireNamespace("ncdf4", quietly = TRUE)) {
    stop(covar_error("Install the package ncdf4, or fit with save_draws = \"csv\".", "package-missing"))
  }
  stored <- ncdf4::nc_open(file)
  on.exit(ncdf4::nc_close(stored))

  # Each is a matrix with a row for each draw and a column for each chain.
  values <- lapply(names(stored$var), function(name) ncdf4::ncvar_get(stored, name, collapse_degen = FALSE))
  names(values) <- vapply(names(stored$var), parameter_name, "", stored = stored)
  places <- list(.chain = col(values[[1]]), .iteration = row(values[[1]]))
  list2DF(lapply(c(places, values), as.vector))
}

# netCDF refuses some characters in a variable's name, and long_name then keeps the original.
parameter_name <- function(variable, stored) {
  original <- ncdf4::ncatt_get(stored, variable, "long_name")
  as_utf8(if (original$hasatt) original$value else sub("^posterior/", "", variable))
}
