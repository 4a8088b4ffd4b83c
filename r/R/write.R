# Files and pictures of a result, as the command writes them.

modcsa_write <- function(x, path, label = NULL, annotate = NULL) {
  if (!inherits(x, c("modcsa_partition", "modcsa_sweep"))) {
    fail("`x` must be a result or a sweep. For any other partition, write modcsa_score(graph, partition).")
  }
  if (!is_alive(x$handle)) {
    fail(
      "This result has no graph with it, since it is part of another or came from another process. ",
      "Write modcsa_score(graph, result) instead."
    )
  }
  file <- checked_path(path %||% NA, "path")
  output <- switch(tolower(tools::file_ext(file)),
    # For another kind of picture, the engine then says that a figure is an SVG.
    svg = , png = , pdf = , jpg = , jpeg = , eps = , tiff = "figure",
    html = , htm = "report",
    parquet = fail("For Parquet, use arrow::write_parquet(as.data.frame(x), path)."),
    "result"
  )
  call_engine("write", list(
    reply = x$handle, output = output, path = file, countsFromOne = TRUE,
    label = checked_text(label, "label"), annotate = checked_text(annotate, "annotate")
  ))
  invisible(path)
}
