# Finding, running and stopping the tool.

# 3 means that some fits were skipped or failed. The rest are written, and the tool has warned.
finished_statuses <- c(0L, 3L)
milliseconds_to_stop <- 5000L

# What each tool said of its options, by the tool's path.
described <- new.env()

locate_tool <- function() {
  wanted <- getOption("covargpu.tool", Sys.getenv("COVAR_TOOL"))
  wanted <- if (nzchar(wanted)) path.expand(wanted) else "covar"
  found <- unname(Sys.which(wanted))
  if (!nzchar(found)) {
    advice <- "Put the tool on the PATH, or give its path with options(covargpu.tool = ...)."
    stop(covar_error(sprintf("Cannot run %s. %s", wanted, advice), "tool-not-found"))
  }
  found
}

# A command's options, one a row, as the tool itself describes them.
options_of <- function(command) {
  tool <- locate_tool()
  if (is.null(described[[tool]])) {
    described[[tool]] <- jsonlite::parse_json(call_tool("describe"), simplifyVector = TRUE)
  }
  commands <- described[[tool]]
  if (!command %in% names(commands)) {
    message <- sprintf("There is no command '%s'. Choose from %s.", command, toString(names(commands)))
    stop(covar_error(message, "unknown-command"))
  }
  commands[[command]]
}

# Runs the tool to its end, and returns the lines that it printed. An interrupt or an error stops it first.
call_tool <- function(words, listener = new_listener()) {
  printed <- tempfile("covar-")
  process <- processx::process$new(
    locate_tool(), as_arguments(c(words, "--progress=json")),
    stdout = printed, stderr = "|", encoding = "UTF-8", windows_hide_window = TRUE, cleanup_tree = TRUE
  )
  on.exit({
    stop_tool(process)
    close_bar(listener)
    unlink(printed)
  })

  while (process$is_incomplete_error()) {
    process$poll_io(200L)
    for (line in process$read_error_lines()) hear(listener, line)
  }
  process$wait()

  status <- process$get_exit_status()
  if (!status %in% finished_statuses) {
    details <- paste(listener$other_lines, collapse = "\n")
    unexplained <- covar_error(sprintf("covar ended with status %s. %s", status, details), "tool-failed")
    stop(if (is.null(listener$error)) unexplained else listener$error)
  }
  readLines(printed, encoding = "UTF-8", warn = FALSE)
}

# On Unix the tool reads its arguments as UTF-8 whatever the locale, so R must pass the bytes on as they are.
as_arguments <- function(words) {
  words <- as_utf8(words)
  if (.Platform$OS.type == "unix") {
    Encoding(words) <- "unknown"
  }
  words
}

# Asks the tool to stop, then kills it and any launcher. Its folder resumes after either.
stop_tool <- function(process) {
  if (process$is_alive()) {
    if (.Platform$OS.type == "unix") {
      process$signal(tools::SIGTERM)
      process$wait(milliseconds_to_stop)
    }
    process$kill_tree()
  }
}
