# R's values, as the words of a command line.

# `option` is the tool's description of it. Data frames are written under `inputs`.
words_for <- function(option, value, inputs) {
  if (option$arity == "flag") {
    return(flag_words(option$name, value))
  }
  texts <- if (option$path) paths_of(option$name, value, inputs) else texts_of(option, value)
  if (length(texts) == 0) {
    refuse(option$name, "is empty")
  }
  if (option$arity == "one" && length(texts) > 1) {
    refuse(option$name, "takes one value")
  }
  if (option$arity == "list") {
    texts <- paste(texts, collapse = ",")
  }
  paste0("--", option$name, "=", texts)
}

flag_words <- function(name, value) {
  if (!isTRUE(value) && !isFALSE(value)) {
    refuse(name, "takes TRUE or FALSE")
  }
  if (value) paste0("--", name)
}

refuse <- function(name, fault) {
  stop(covar_error(sprintf("%s %s.", chartr("-", "_", name), fault), "bad-option-value", name))
}

# Names count only where an option takes NAME=VALUE, since R's vectors often carry names by accident.
texts_of <- function(option, value) {
  if (is.data.frame(value)) {
    refuse(option$name, "does not take a data frame")
  }
  if (anyNA(value)) {
    refuse(option$name, "has a missing value. Write a name such as NA in quotes")
  }
  texts <- as.character(unlist(lapply(as.list(value), text_of), use.names = FALSE))
  if (option$arity == "repeated" && !is.null(names(value))) {
    texts <- paste0(names(value), ifelse(nzchar(names(value)), "=", ""), texts)
  }
  texts
}

text_of <- function(value) {
  if (!is.numeric(value)) {
    return(cells_of(value))
  }
  short <- sprintf("%.15g", as.double(value))
  ifelse(as.double(short) == value, short, cells_of(value))
}

# A list's names become the files' names, which name a series, a variable or a firm where no heading does.
paths_of <- function(name, value, inputs) {
  items <- if (is_frame(value)) structure(list(value), names = name) else as.list(value)
  stems <- if (is.null(names(items))) character(length(items)) else names(items)
  stems[!nzchar(stems)] <- paste0(name, "-", which(!nzchar(stems)))
  as.character(unlist(Map(path_of, items, stems, MoreArgs = list(name = name, inputs = inputs))))
}

path_of <- function(item, stem, name, inputs) {
  if (!is_frame(item)) {
    if (!is.character(item) || anyNA(item)) {
      refuse(name, sprintf("takes paths or data frames, not %s", class(item)[1]))
    }
    return(path.expand(item))
  }

  path <- file.path(inputs, name, paste0(stem, ".csv"))
  if (grepl("[<>:\"/\\\\|?*[:cntrl:]]", stem) || file.exists(path)) {
    refuse(name, sprintf("has an element named '%s', which cannot name a file. Put the name in a column", stem))
  }
  dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
  write_frame(item, path)
  path
}
