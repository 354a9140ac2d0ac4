# Data frames on their way to the tool, and its tables on their way back. Nothing is rounded in either direction.

# A matrix counts, and so do xts and zoo series, whose dates become row names.
is_frame <- function(value) is.data.frame(value) || is.matrix(value) || inherits(value, "zoo")

write_frame <- function(given, path) {
  frame <- as.data.frame(given)
  columns <- as.list(frame)
  if (has_row_labels(frame)) {
    columns <- c(structure(list(row.names(frame)), names = ""), columns)
  }
  if (!all(lengths(columns) == nrow(frame)) || any(vapply(columns, is_nested, logical(1)))) {
    refuse(basename(dirname(path)), "has a column that is itself a list or a matrix")
  }

  rows <- do.call(paste, c(unname(lapply(columns, csv_cells)), sep = ","))
  writeLines(c(paste(csv_cells(names(columns)), collapse = ","), rows), path, useBytes = TRUE)
}

is_nested <- function(column) is.list(column) && !inherits(column, "POSIXlt")

# Row names are dates or series, unless they only count the rows or a column has the dates.
has_row_labels <- function(frame) {
  has_dates <- any(vapply(frame, inherits, logical(1), c("Date", "POSIXt")))
  !has_dates && !all(grepl("^[0-9]{1,5}$", row.names(frame))) && is.character(attr(frame, "row.names"))
}

# Seventeen digits read back as the same double. A time stands for its date in its own zone.
cells_of <- function(values) {
  if (inherits(values, c("Date", "POSIXt"))) {
    format(values, "%Y-%m-%d")
  } else if (is.numeric(values)) {
    sprintf("%.17g", as.double(values))
  } else {
    as.character(values)
  }
}

csv_cells <- function(values) {
  cells <- cells_of(values)
  if (!is.numeric(values)) {
    # The tool takes one apostrophe off text like '=x, which is how it guards a cell against spreadsheets.
    cells <- sub("^('+[-=+@\t\r])", "'\\1", as_utf8(cells))
    cells <- ifelse(grepl("[\",;\r\n]", cells), paste0("\"", gsub("\"", "\"\"", cells, fixed = TRUE), "\""), cells)
  }
  ifelse(is.na(values), "", cells)
}

# In the C locale R would spell out bytes that are UTF-8 already, as <c3><a9>.
as_utf8 <- function(texts) {
  is_unmarked <- Encoding(texts) == "unknown" & validUTF8(texts)
  texts[is_unmarked] <- iconv(texts[is_unmarked], "UTF-8", "UTF-8")
  enc2utf8(texts)
}

# Tables cross as raw doubles, since R's own reading of decimals can be wrong in the last bit.
read_tables <- function(files) {
  if (length(files) == 0) {
    return(list())
  }
  scratch <- tempfile("covar-")
  on.exit(unlink(scratch, recursive = TRUE))
  printed <- call_tool(c("export", files, paste0("--out=", scratch)))
  lapply(seq_along(files), function(place) {
    decode_table(jsonlite::parse_json(printed[place]), file.path(scratch, paste0(place, ".bin")))
  })
}

decode_table <- function(columns, file) {
  cells <- readBin(file, "double", n = file.size(file) / 8, endian = "little")
  cells <- matrix(cells, nrow = length(columns))
  decoded <- lapply(seq_along(columns), function(place) decode_column(columns[[place]], cells[place, ]))
  list2DF(structure(decoded, names = vapply(columns, `[[`, "", "name")))
}

decode_column <- function(column, cells) {
  cells[is.na(cells)] <- NA_real_
  switch(column$type,
    text = as.character(column$texts)[cells + 1],
    date = structure(cells, class = "Date"),
    count = as.integer(cells),
    cells
  )
}
