# A line that shows where a long call stands, and is erased when the call ends.

progress_line <- function(is_wanted) {
  line <- new.env()
  line$due <- Sys.time() + 2
  line$width <- 0
  replace <- function(text) {
    cat("\r", formatC(text, width = -line$width), if (!nzchar(text)) "\r", sep = "", file = stderr())
    line$width <- nchar(text)
  }
  list(
    show = function(json) {
      if (isTRUE(is_wanted) && nzchar(json) && Sys.time() > line$due) {
        line$due <- Sys.time() + 0.25
        replace(progress_text(jsonlite::parse_json(json)))
      }
    },
    erase = function() if (line$width > 0) replace("")
  )
}

# sprintf gives nothing for a key that the report lacks.
progress_text <- function(report) {
  paste(collapse = ", ", c(
    sprintf("modcsa: %.0f s", report$seconds),
    sprintf("score %.6f", report$score),
    sprintf("%d communities", report$communities),
    sprintf("upper bound %.6f", report$upperBound),
    sprintf("%d of %d searches", report$finished, report$total),
    sprintf("%d further searches", report$furtherSearches$done)
  ))
}
