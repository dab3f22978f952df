# The test problems of lvtest, in edition corrected. Load this file with source().
#
#   p <- lvtest_get("hmm/3", 50)     by id; n = 0 is the usual size
#
#   p$id, p$n, p$x0                  the id, the number of variables, and the start
#   p$m, p$absolute                  the number of partial functions, and whether F takes their absolute values
#   p$bounds$lb, $ub                 lb <= x <= ub
#   p$linear$A, $lb, $ub             lb <= A %*% x <= ub
#   p$value(x), p$subgradient(x)
#   p$value_and_subgradient(x)       a list of f and g
#   p$partials(x), p$jacobian(x)                   m numbers, and an m by n matrix
#   p$components(x), p$component_subgradients(x)   in dc: 2 numbers, and a 2 by n matrix
#   p$close()                        optional; a recorded row is then final
#
# Under `lvtest record`, each p that is evaluated is one row.

lvtest_get <- local({
  # source() keeps the name of its file in a variable. This file's call of it is the innermost.
  sourcing <- Filter(function(frame) is.character(frame$ofile), sys.frames())
  if (length(sourcing) == 0) stop("load lvtest.R with source()")
  frame <- sourcing[[length(sourcing)]]
  here <- if (is.character(frame$owd)) getwd() else dirname(frame$ofile)  # owd is set by chdir = TRUE
  suffix <- switch(Sys.info()[["sysname"]], Windows = "dll", Darwin = "dylib", "so")
  path <- normalizePath(file.path(here, "..", "..", "lib", paste0("liblvtest_corrected.", suffix)), mustWork = TRUE)
  rm(sourcing, frame)

  # Loading it a second time would close every problem.
  load_once <- function() {
    if (!is.loaded("lvtest_binding_open")) dyn.load(path)
  }

  fail <- function() {
    message <- .C("lvtest_binding_error", message = raw(200))$message
    stop(rawToChar(message[cumsum(message == 0) == 0]), call. = FALSE)
  }

  call <- function(name, key, x = double(0)) {
    if (!is.numeric(x) || sum(dim(x) > 1) > 1) stop(name, ": x must be a numeric vector", call. = FALSE)
    load_once()
    size <- .C("lvtest_binding_size", name, key, size = 0L)$size
    result <- .C("lvtest_binding_call", name, key, as.double(x), length(x), output = double(size), succeeded = 0L,
                 NAOK = TRUE)
    if (!result$succeeded) fail()
    result$output
  }

  by_rows <- function(entries, n) matrix(entries, ncol = n, byrow = TRUE)

  function(id, n = 0) {
    if (!is.character(id) || length(id) != 1) stop("an id is one string, such as \"hmm/3\"", call. = FALSE)
    is_size <- is.numeric(n) && length(n) == 1 && isTRUE(n >= 0 && n <= .Machine$integer.max && n == round(n))
    if (!is_size) stop("n must be a whole number, such as 50", call. = FALSE)
    load_once()
    key <- .C("lvtest_binding_open", id, as.integer(n), key = integer(6))$key
    if (key[1] == 0) fail()
    n <- key[3]
    rows <- seq_len(key[6])
    bounds <- call("bounds", key)
    linear <- call("linear", key)
    list(
      id = id,
      n = n,
      m = key[4],
      absolute = key[5] == 1,
      x0 = call("start", key),
      bounds = list(lb = bounds[1:n], ub = bounds[n + 1:n]),
      linear = list(A = by_rows(linear[-(1:(2 * key[6]))], n), lb = linear[rows], ub = linear[key[6] + rows]),
      value = function(x) call("value", key, x),
      subgradient = function(x) call("subgradient", key, x),
      value_and_subgradient = function(x) {
        both <- call("value_and_subgradient", key, x)
        list(f = both[1], g = both[-1])
      },
      partials = function(x) call("partials", key, x),
      jacobian = function(x) by_rows(call("jacobian", key, x), n),
      components = function(x) call("components", key, x),
      component_subgradients = function(x) by_rows(call("component_subgradients", key, x), n),
      close = function() invisible(call("close", key))
    )
  }
})
