# Turns arguments into the engine's settings. Their names, ranges and conflicts are defined in the engine alone.

# The options for reading that `weights` and `directed` stand for.
implied_options <- c("unweighted", "undirected", "weight_column")

expectations <- c(
  Whole = "a whole number", Real = "a number", Switch = "TRUE or FALSE", Choice = "text",
  Duration = "seconds, a difftime or text such as \"10m\"", Text = "text, a number, TRUE or FALSE"
)

catalogue <- function() {
  if (is.null(session$catalogue)) {
    reply <- call_engine("options")
    options <- c(reply$options, lapply(reply$reading, c, kind = "Text"))
    names(options) <- snake_case(vapply(options, `[[`, "", "name"))
    session$catalogue <- options[setdiff(names(options), implied_options)]
  }
  session$catalogue
}

modcsa_options <- function() {
  options <- unname(catalogue())
  table <- data.frame(
    name = names(catalogue()),
    group = vapply(options, group_of, ""),
    choices = vapply(options, function(option) paste(option$choices, collapse = ", "), ""),
    description = vapply(options, `[[`, "", "description")
  )
  structure(table, class = c("modcsa_options", "data.frame"))
}

group_of <- function(option) {
  if (option$kind == "Text") "reading" else if (option$isParameter) "parameter" else "search"
}

print.modcsa_options <- function(x, ...) {
  if (!all(c("name", "group", "description") %in% names(x))) {
    return(NextMethod())
  }
  for (group in unique(x$group)) {
    writeLines(c(paste0(group, ":"), formatDL(x$name[x$group == group], x$description[x$group == group]), ""))
  }
  invisible(x)
}

# The arguments in `...` without those that are NULL. `own` are the names that it may have beside the catalogue's.
checked_options <- function(given, own = character()) {
  if (length(given) > 0 && (is.null(names(given)) || !all(nzchar(names(given))))) {
    fail("Options must be named, as in `resolution = 1`.")
  }
  known <- c(names(catalogue()), own)
  for (name in setdiff(names(given), known)) {
    distances <- utils::adist(name, known)
    advice <- if (min(distances) <= 2) paste0("Did you mean `", known[which.min(distances)], "`?")
    fail("There is no argument `", name, "` here. ", advice %||% "See modcsa_options().")
  }
  if (anyDuplicated(names(given))) {
    fail("`", names(given)[anyDuplicated(names(given))], "` is given twice.")
  }
  given[!vapply(given, is.null, TRUE)]
}

# The engine's `settings`, or with `is_reading` its `reading`. NULL if there are none.
settings_of <- function(given, is_reading = FALSE) {
  options <- catalogue()[names(catalogue()) %in% names(given)]
  options <- Filter(function(option) (option$kind == "Text") == is_reading, options)
  settings <- list()
  for (name in names(options)) {
    settings[[options[[name]]$name]] <- option_text(given[[name]], name, options[[name]])
  }
  if (isFALSE(given[["directed"]]) && is_reading) {
    settings$undirected <- "true"
  }
  if (length(settings) > 0) settings
}

option_text <- function(value, name, option) {
  if (inherits(value, "difftime")) {
    value <- paste0(number_text(as.numeric(value, units = "secs")), "s")
  }
  if (is.factor(value) || name == "layer_order") {
    value <- paste(value, collapse = ",")
  }
  if (!suits(value, option$kind)) {
    fail("`", name, "` must be ", expectations[[option$kind]], ", not ", shown(value), ".")
  }
  if (is.logical(value)) {
    switch_text(value, option)
  } else if (is.numeric(value)) {
    number_text(value)
  } else if (option$kind == "Choice") {
    chartr("_", "-", value)
  } else {
    value
  }
}

suits <- function(value, kind) {
  is.atomic(value) && length(value) == 1 && !is.na(value) && switch(kind,
    Switch = is.logical(value),
    Choice = is.character(value),
    Duration = is.numeric(value) || is.character(value),
    Text = TRUE,
    is.numeric(value)
  )
}

# A switch for reading is off by its absence.
switch_text <- function(value, option) {
  if ("yes" %in% option$choices) {
    if (value) "yes" else "no"
  } else if (value || option$kind == "Switch") {
    tolower(value)
  }
}

# The shorter text of the two that gives the same number back. sprintf ignores options(OutDec).
number_text <- function(values) {
  values <- as.double(values)
  texts <- sprintf(c("%.15g", "%.0f")[1 + (is.finite(values) & values == round(values))], values)
  texts[is.na(values)] <- NA
  inexact <- which(as.double(texts) != values)
  replace(texts, inexact, sprintf("%.17g", values[inexact]))
}

shown <- function(value) {
  is_single <- is.atomic(value) && length(value) == 1
  if (is_single || is.null(value)) deparse(value)[1] else paste0("a ", class(value)[1], " of length ", length(value))
}

is_text <- function(value) {
  is.character(value) && length(value) == 1 && !is.na(value) && is.null(dim(value))
}

checked_text <- function(value, name) {
  if (!is.null(value) && !is_text(value)) {
    fail("`", name, "` must be one text, not ", shown(value), ".")
  }
  value
}

checked_path <- function(value, name) {
  if (!is.null(checked_text(value, name))) path.expand(as.character(value))
}

# The keys that every search shares. With no seed, it draws one from R's generator, so that set.seed holds.
# A checkpoint's search keeps the engine's default seed instead, so that the same call resumes it.
search_request <- function(given, draws_seed = is.null(given[["checkpoint"]])) {
  if (draws_seed && is.null(given[["seed"]])) {
    given$seed <- sample.int(.Machine$integer.max, 1)
  }
  workers <- given[["workers"]]
  if (!is.null(workers) && !(suits(workers, "Whole") && workers %in% 1:4096)) {
    fail("`workers` must be a whole number from 1 to 4096, not ", shown(workers), ".")
  }
  if (is.null(given[["server"]]) && !is.null(given[["token"]] %||% given[["server_ca"]])) {
    fail("`token` and `server_ca` need `server`, the service's address.")
  }
  list(
    settings = settings_of(given),
    workers = workers,
    checkpoint = checked_path(given[["checkpoint"]], "checkpoint"),
    server = checked_text(given[["server"]], "server"),
    token = checked_text(given[["token"]], "token"),
    serverCa = checked_path(given[["server_ca"]], "server_ca")
  )
}

# Base R has this only from 4.4.
`%||%` <- function(value, otherwise) {
  if (is.null(value)) otherwise else value
}
