# The engine's errors and notes as R's conditions, with options spelled as R's arguments.

# By modcsa_status.
error_classes <- c("modcsa_input_error", "modcsa_limit_error", "modcsa_io_error")

spellings <- c(
  unweighted = "weights = NA", undirected = "directed = FALSE", directed = "directed = TRUE", signed = "signed = TRUE",
  bipartite = "bipartite = TRUE", shared = "shared = TRUE", weight_column = "weights", initial = "initial_membership",
  node_sizes = "vertex_weights"
)

fail <- function(..., class = "modcsa_input_error") {
  stop(errorCondition(paste0(...), class = c(class, "modcsa_error")))
}

warn <- function(...) {
  warning(warningCondition(paste0(...), class = "modcsa_warning"))
}

engine_error <- function(status, keys) {
  errorCondition(spelled(keys$parts), class = c(error_classes[seq_along(error_classes) == status], "modcsa_error"))
}

# From the kebab case of options, or the camel case of JSON.
snake_case <- function(names) {
  chartr("-", "_", gsub("([A-Z])", "_\\L\\1", names, perl = TRUE))
}

spelled <- function(parts) {
  paste(vapply(parts, spelled_part, ""), collapse = "")
}

spelled_part <- function(part) {
  if (is.null(part$option)) {
    return(part$text)
  }
  name <- snake_case(part$option)
  name <- if (name %in% names(spellings)) spellings[[name]] else name
  if (is.null(part$value)) {
    return(paste0("`", name, "`"))
  }
  is_number <- grepl("^-?[0-9.]+(e-?[0-9]+)?$", part$value)
  paste0("`", name, " = ", if (is_number) part$value else encodeString(part$value, quote = "\""), "`")
}

# A reply's notes as text. A doubt among them becomes a warning, unless one of the given options settles it.
heed <- function(notes, given = list()) {
  settles <- function(part) {
    value <- if (!is.null(part$option)) given[[snake_case(part$option)]]
    isFALSE(value) || (is.character(value) && identical(value, part$value))
  }
  vapply(notes, function(note) {
    text <- spelled(note$parts)
    if (note$isDoubt && !any(vapply(note$parts, settles, TRUE))) {
      warn(text)
    }
    text
  }, "")
}
