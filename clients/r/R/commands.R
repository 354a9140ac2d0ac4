# The tool's commands, as functions.

prepared_files <- c("returns.csv", "state.csv", "firm.csv", "imputed.csv", "summary.csv")

fit <- function(..., progress = interactive()) execute("fit", list(...), progress)

backtest <- function(..., progress = interactive()) execute("backtest", list(...), progress)

monitor <- function(..., progress = interactive()) execute("monitor", list(...), progress)

prepare <- function(..., progress = interactive()) execute("prepare", list(...), progress)

run <- function(study, ..., progress = interactive()) {
  execute("run", list(...), progress, normalizePath(study, mustWork = FALSE))
}

covar_options <- function(command = "fit") {
  known <- options_of(command)
  data.frame(argument = chartr("-", "_", known$name), value = known$value, help = known$help)
}

execute <- function(command, arguments, progress, study = NULL) {
  given <- with_defaults(by_option_name(arguments), study)
  known <- options_of(command)
  inputs <- tempfile("covar-")
  on.exit(unlink(inputs, recursive = TRUE))
  words <- lapply(names(given), function(name) {
    # The tool refuses an unknown option, and says which one was probably meant.
    if (name %in% known$name) words_for(known[known$name == name, ], given[[name]], inputs) else paste0("--", name)
  })

  listener <- new_listener(isTRUE(progress), inputs)
  output <- call_tool(c(command, study, unlist(words)), listener)

  folder <- c(listener$folder, given[["out"]], ".")[1]
  files <- character()
  if (!is.null(listener$folder)) {
    files <- unlist(read_record(folder)$files)
  } else if (command == "prepare" && !isTRUE(given[["dry-run"]])) {
    files <- prepared_files
  }
  new_results(folder, files, listener$notices, output)
}

by_option_name <- function(arguments) {
  if (length(arguments) > 0 && (is.null(names(arguments)) || !all(nzchar(names(arguments))))) {
    stop(covar_error("Name each argument, as in returns = frame.", "bad-usage"))
  }
  given <- Filter(Negate(is.null), arguments)
  names(given) <- chartr("_", "-", as.character(names(given)))
  if (anyDuplicated(names(given))) {
    refuse(names(given)[anyDuplicated(names(given))], "is given twice")
  }
  given
}

# Two defaults differ from the tool's: a temporary folder, and Parquet, which keeps every digit.
with_defaults <- function(given, study) {
  is_open <- function(key) is.null(given[[key]]) && !study_sets(study, key)
  if (is_open("out")) {
    given[["out"]] <- tempfile("covar-")
  }
  if (is_open("format")) {
    # A folder resumes only in the format in which it began.
    resumes <- is.character(given[["out"]]) && !isTRUE(given[["overwrite"]])
    earlier <- if (resumes) read_record(given[["out"]][1])
    given[["format"]] <- c(earlier$settings$format, "parquet")[1]
  }
  given
}

study_sets <- function(study, key) {
  pattern <- sprintf("^[^[:alnum:]#]*%s[\"']?[[:space:]]*=", key)
  !is.null(study) && utils::file_test("-f", study) &&
    any(grepl(pattern, readLines(study, warn = FALSE), useBytes = TRUE))
}
