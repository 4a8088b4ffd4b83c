# R's vectors and data frames as the typed columns and tables of modcsa.h.

as_utf8 <- function(texts) {
  # In the C locale R would write the bytes of unmarked UTF-8 as escapes.
  if (!l10n_info()[["UTF-8"]] && !l10n_info()[["Latin-1"]] && length(texts) > 0) {
    Encoding(texts) <- ifelse(Encoding(texts) == "unknown" & validUTF8(texts), "UTF-8", Encoding(texts))
  }
  texts <- enc2utf8(texts)
  is_invalid <- !validUTF8(texts)
  texts[is_invalid] <- iconv(texts[is_invalid], "UTF-8", "UTF-8", sub = "byte")
  texts
}

packed <- function(texts) {
  buffer(writeBin(as_utf8(as.character(texts)), raw(), useBytes = TRUE))
}

unpacked <- function(bytes) {
  texts <- readBin(bytes, "character", sum(bytes == 0))
  Encoding(texts) <- "UTF-8"
  texts
}

# Integers and doubles are not copied. The engine takes R's NA of both as missing.
numbers_of <- function(values) {
  if (!is.logical(values)) {
    buffer(values)
  } else if (anyNA(values)) {
    buffer(as.integer(values))
  } else {
    buffer(structure(as.raw(values), class = "truth"))
  }
}

column_of <- function(values, name = NULL) {
  c(list(name = name), if (inherits(values, c("Date", "POSIXt"))) {
    list(values = buffer(round(as.double(as.POSIXct(values)) * 1e6)), ticksPerSecond = 1000000L, isDate = TRUE)
  } else if (inherits(values, "difftime")) {
    list(values = buffer(round(as.double(values, units = "secs") * 1e6)), ticksPerSecond = 1000000L)
  } else if (!is.atomic(values) || length(values) != NROW(values)) {
    # Lists and matrices can be neither nodes nor weights.
    text_column(rep(NA, NROW(values)))
  } else if (is.numeric(values) || is.logical(values)) {
    list(values = numbers_of(values))
  } else {
    text_column(values)
  })
}

text_column <- function(values) {
  texts <- if (is.factor(values)) levels(values) else unique(as.character(values))
  texts <- texts[!is.na(texts) & nzchar(texts)]
  codes <- if (is.factor(values)) match(levels(values), texts)[values] else match(as.character(values), texts)
  list(texts = packed(texts), codes = buffer(codes - 1L), isOrdered = is.ordered(values))
}

# A column of distinct names, none of which is missing.
names_column <- function(names) {
  if (is.character(names)) list(texts = packed(names)) else column_of(names)
}

table_of <- function(frame) {
  headings <- names(frame)
  headings[is.na(headings)] <- ""
  labels <- attr(frame, "row.names")
  list(
    columns = unname(Map(column_of, as.list(frame), headings)),
    # Numbers are only what is left of the rows' places after taking a subset.
    rowLabels = if (is.character(labels)) names_column(labels),
    headerIsText = TRUE,
    countsFromOne = TRUE
  )
}

# The user's own values for the names that the engine gave them. Names that match none stay text.
own_values <- function(names, values) {
  values <- unique(values[!is.na(values)])
  if (length(values) == 0 || is.character(values)) {
    return(names)
  }
  places <- match(names, unpacked(call_engine("spell", list(column = column_of(values)))$names))
  if (anyNA(places)) names else values[places]
}

# A list of the engine's objects as a data frame, with a column for each key that holds one value.
frame_of <- function(rows) {
  keys <- unique(unlist(lapply(rows, function(row) names(row)[!vapply(row, is.list, TRUE)])))
  columns <- lapply(keys, function(key) unlist(lapply(rows, function(row) row[[key]] %||% NA)))
  names(columns) <- snake_case(keys)
  list2DF(columns)
}
