# A result folder, in R.

# A table in a larger file is read only when it is asked for.
largest_read_at_once <- 2e7

read_results <- function(folder) {
  record <- read_record(folder)
  if (is.null(record)) {
    stop(covar_error(sprintf("%s is not a result folder: it has no run.json.", folder), "not-a-result-folder"))
  }
  if (!isTRUE(record$finished)) {
    message <- sprintf("The run in %s is unfinished. Give its command again to resume it.", folder)
    stop(covar_error(message, "run-unfinished"))
  }
  new_results(folder, unlist(record$files), record$notices, character())
}

# NULL where the folder has no run.json, as after prepare().
read_record <- function(folder) {
  path <- file.path(folder, "run.json")
  if (file.exists(path)) {
    tryCatch(jsonlite::read_json(path), error = function(problem) {
      stop(covar_error(sprintf("%s is not as covar wrote it: %s", path, problem$message), "damaged-results"))
    })
  }
}

# An environment, so that a large table can wait, and so that `$` never matches part of a name.
new_results <- function(folder, files, notices, output) {
  results <- new.env(parent = emptyenv())
  results$folder <- normalizePath(folder, mustWork = FALSE)
  results$record <- if (length(files) > 0) read_record(folder)
  results$output <- output
  field <- function(name) vapply(notices, `[[`, "", name)
  results$messages <- data.frame(kind = field("kind"), code = field("code"), message = field("message"))

  paths <- file.path(results$folder, grep("^[^/]+[.](csv|parquet)$", files, value = TRUE))
  paths <- paths[file.exists(paths)]
  results$tables <- tools::file_path_sans_ext(basename(paths))
  is_small <- file.size(paths) <= largest_read_at_once
  list2env(structure(read_tables(paths[is_small]), names = results$tables[is_small]), results)
  for (place in which(!is_small)) read_later(results, results$tables[place], paths[place])
  structure(results, class = "covar_results")
}

read_later <- function(results, table, path) {
  force(path)
  read <- function() {
    refuse_if_replaced(results)
    read_tables(path)[[1]]
  }
  delayedAssign(table, read(), assign.env = results)
}

refuse_if_replaced <- function(results) {
  if (!identical(read_record(results$folder), results$record)) {
    stop(covar_error(sprintf("%s has changed since these results were read.", results$folder), "results-changed"))
  }
}

print.covar_results <- function(x, ...) {
  writeLines(c(x$output, paste("Tables:", if (length(x$tables) > 0) toString(x$tables) else "none")))
  invisible(x)
}
