# The tool's events, as R's messages, warnings, errors and a progress bar.

# The code is also a class, as in covar_folder_locked, so that a handler can pick one out.
covar_condition <- function(message, code, kind, ...) {
  classes <- c(paste0("covar_", c(chartr("-", "_", code), kind)), kind, "condition")
  structure(list(message = message, call = NULL, code = code, ...), class = classes)
}

covar_error <- function(message, code, option = NULL) {
  covar_condition(message, code, "error", option = if (!is.null(option)) chartr("-", "_", option))
}

# Keeps what the caller needs once the tool has ended. `inputs` is the folder of the data frames' files, which would
# mean nothing in a message.
new_listener <- function(progress = FALSE, inputs = NULL) {
  list2env(list(progress = progress, inputs = inputs, notices = list(), other_lines = character()))
}

# Acts on one line of --progress json.
hear <- function(listener, line) {
  event <- tryCatch(jsonlite::parse_json(line), error = function(problem) NULL)
  if (!is.list(event) || is.null(event[["code"]])) {
    # A driver, or the runtime as it fails, writes plain text.
    listener$other_lines <- c(listener$other_lines, line)
  } else if (event$kind == "progress") {
    show_bar(listener, event$done, event$total)
  } else if (event$kind == "error") {
    listener$error <- covar_error(message_of(listener, event), event$code, event$option)
  } else if (event$code == "finished") {
    listener$folder <- event$folder
  } else {
    tell(listener, event$kind, event$code, message_of(listener, event))
  }
}

message_of <- function(listener, event) {
  if (is.null(listener$inputs)) event$message else gsub(paste0(listener$inputs, "/"), "", event$message, fixed = TRUE)
}

tell <- function(listener, kind, code, text) {
  listener$notices <- c(listener$notices, list(list(kind = kind, code = code, message = text)))
  close_bar(listener)
  if (kind == "warning") {
    warning(covar_condition(text, code, "warning"))
  } else {
    message(covar_condition(paste0(text, "\n"), code, "message"))
  }
}

show_bar <- function(listener, done, total) {
  if (listener$progress && total > 0) {
    if (is.null(listener$bar)) {
      listener$bar <- utils::txtProgressBar(style = 3, file = stderr())
    }
    utils::setTxtProgressBar(listener$bar, done / total)
  }
}

close_bar <- function(listener) {
  if (!is.null(listener$bar)) {
    close(listener$bar)
    listener$bar <- NULL
  }
}
