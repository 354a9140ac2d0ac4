# The report, in a viewer, a knitted document or a notebook.

report <- function(results) {
  path <- file.path(results$folder, "report.html")
  if (is.null(results$record) || !file.exists(path)) {
    stop(covar_error("These results have no report.", "no-report"))
  }
  structure(list(path = path), class = "covar_report")
}

print.covar_report <- function(x, ...) {
  if (interactive()) {
    # RStudio's viewer shows only files in the session's temporary folder.
    copy <- tempfile("report-", fileext = ".html")
    file.copy(x$path, copy)
    getOption("viewer", utils::browseURL)(copy)
  } else {
    writeLines(report_line(x))
  }
  invisible(x)
}

report_line <- function(obj, ...) sprintf("The report is %s.", obj$path)

# A frame keeps the two pages' scripts and styles apart.
report_frame <- function(obj, ...) {
  page <- paste(readLines(obj$path, encoding = "UTF-8", warn = FALSE), collapse = "\n")
  # Without a base, the report's links to its own sections would load the notebook into the frame.
  page <- sub("<head>", "<head><base href=\"about:srcdoc\">", page, fixed = TRUE)
  escapes <- c("&" = "&amp;", "\"" = "&quot;", "<" = "&lt;", ">" = "&gt;", "\n" = "&#10;", "`" = "&#96;")
  for (plain in names(escapes)) {
    page <- gsub(plain, escapes[[plain]], page, fixed = TRUE)
  }
  paste0(
    "<iframe title=\"CoVaR report\" sandbox=\"allow-scripts allow-downloads allow-modals\" ",
    "style=\"width:100%;height:720px;border:0\" srcdoc=\"", page, "\"></iframe>"
  )
}

knit_report <- function(x, ...) {
  raw_block <- function(html) paste0("\n```{=html}\n", html, "\n```\n")
  knitr::asis_output(if (knitr::is_html_output()) raw_block(report_frame(x)) else report_line(x))
}
