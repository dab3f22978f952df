# The test problems of lvtest. Load this file with source().
#
#   p <- lvtest_get("hmm/3", n = 50, edition = "corrected")   by id or name; n = 0 is the usual size
#   lvtest_problems("test19", "dc", edition = "corrected")    a list, named by id; of all, if no collection is given
#
#   p$id, p$name, p$edition
#   p$n, p$x0                        the number of variables, and the start
#   p$m, p$absolute                  the number of partial functions, and whether F takes their absolute values
#   p$f_opt, p$f_published           the best known and the published optimal value; NA if there is none
#   p$convex
#   p$bounds$lb, $ub                 lb <= x <= ub
#   p$linear$A, $lb, $ub             lb <= A %*% x <= ub
#   p$value(x), p$subgradient(x)
#   p$value_and_subgradient(x)       a list of f and g
#   p$hessian(x)                     an n by n matrix, of the active branch
#   p$partials(x), p$jacobian(x), p$hessians(x)    m numbers, an m by n matrix, and an m by n by n array
#   p$components(x), p$component_subgradients(x)   in dc: 2 numbers, and a 2 by n matrix
#   p$begin_run(label)               what follows is a new recorded row; without a label, it keeps the last
#   p$close()                        optional; a recorded row is then final
#
# Under `lvtest record`, each p that is evaluated is one row. A problem, or one of its functions, can be saved or sent to
# a worker: it takes this environment with it, and loads the library there.

lvtest_get <- local(envir = new.env(parent = baseenv()), {
  # These follow for_bindings.h. Positions count from 1.
  KEY <- c(handle = 1, index = 4, n = 5, length = 6)
  REQUEST <- c(x_length = 8, failed = 10)
  FACTS <- c("m", "absolute", "rows", "convex", "f_opt", "f_published")
  TEXTS <- c("error", "id", "name")
  TEXT_BYTES <- 200
  CALLS <- c("value", "subgradient", "value_and_subgradient", "hessian", "partials", "jacobian", "hessians",
             "components", "component_subgradients", "start", "bounds", "linear", "close")

  # ---- The library ----

  library_path <- local({
    # source() keeps the name of its file in a variable. This file's call of it is the innermost.
    sourcing <- Filter(function(frame) is.character(frame$ofile), sys.frames())
    if (length(sourcing) == 0) stop("load lvtest.R with source()", call. = FALSE)
    frame <- sourcing[[length(sourcing)]]
    here <- if (is.character(frame$owd)) getwd() else dirname(frame$ofile)  # owd is set by chdir = TRUE
    suffix <- switch(Sys.info()[["sysname"]], Windows = "dll", Darwin = "dylib", "so")
    normalizePath(file.path(here, "..", "..", "lib", paste0("liblvtest_corrected.", suffix)), mustWork = TRUE)
  })

  # Sets this process up, once, and returns the address of lvtest_binding_call. An address is void once it is saved, so
  # it is kept in .AutoloadEnv: every R has that environment, reads it quickly, and never saves it or sends it on.
  load_library <- function() {
    if (is.null(.AutoloadEnv$.lvtest_call)) {
      if (!file.exists(library_path)) {
        stop("this problem's library, ", library_path, ", is not here; source() lvtest.R first", call. = FALSE)
      }
      address <- getNativeSymbolInfo("lvtest_binding_call", dyn.load(library_path))$address
      assign(".lvtest_call", address, envir = .AutoloadEnv)
      registerS3method("$", "lvtest_problem", field)
      registerS3method("[[", "lvtest_problem", field)
      registerS3method("print", "lvtest_problem", print_problem)
    }
    .AutoloadEnv$.lvtest_call
  }

  call_library <- function(name, ...) {
    load_library()
    .C(paste0("lvtest_binding_", name), ..., NAOK = TRUE)
  }

  text_of <- function(what, index = 0L) {
    bytes <- call_library("text", match(what, TEXTS) - 1L, index, bytes = raw(TEXT_BYTES))$bytes
    readBin(bytes, "character")
  }

  fail <- function() stop(text_of("error"), call. = FALSE)

  new_request <- function(key, name, x_length, size) as.integer(c(key, match(name, CALLS) - 1, x_length, size, 0))

  # ---- Arguments ----

  require_string <- function(text, message) {
    if (!is.character(text) || length(text) != 1 || is.na(text)) stop(message, call. = FALSE)
  }

  # NaN and Inf are passed on, since a solver may well step there.
  as_point <- function(x, name) {
    if (!is.numeric(x) || sum(dim(x) > 1) > 1) stop(name, ": x must be a numeric vector", call. = FALSE)
    x <- as.double(x)
    if (any(is.na(x) & !is.nan(x))) stop(name, ": x has a missing value (NA)", call. = FALSE)
    x
  }

  # ---- A problem's functions ----

  # Returns the function of x that makes one of CALLS, with `size` numbers as its result. For a small problem, the time
  # is all R's: so a plain x meets only primitives, and they are compiled in line, which is what level 3 permits.
  evaluator <- compiler::cmpfun(options = list(optimize = 3), function(key, name, size) {
    n <- key[[KEY[["n"]]]]
    if (size > .Machine$integer.max) {
      return(function(x) stop(name, ": the result is too large, with ", format(size), " entries", call. = FALSE))
    }
    request <- new_request(key, name, n, size)
    failed <- REQUEST[["failed"]]
    function(x) {
      if (!is.double(x) || !is.null(attributes(x)) || length(x) != n || anyNA(x)) {
        x <- as_point(x, name)
        request[[REQUEST[["x_length"]]]] <- length(x)  # in a local copy; the library refuses a wrong length
      }
      address <- .AutoloadEnv$.lvtest_call
      if (is.null(address)) address <- load_library()
      # .C copies a constant in less time than vector() takes. It returns its arguments as the library left them.
      result <- .C(address, request, x, if (size == 1) 0 else vector("double", size), NAOK = TRUE)
      if (result[[1L]][[failed]] == 1L) fail()
      result[[3L]]
    }
  })

  # As evaluator, for an array of the given dimensions. The library's last index runs fastest, and R's first.
  array_evaluator <- function(key, name, dimensions) {
    evaluate <- evaluator(key, name, prod(dimensions))
    function(x) aperm(`dim<-`(evaluate(x), rev(dimensions)))
  }

  # Makes one of the CALLS that take no x.
  ask <- function(key, name, size) {
    result <- call_library("call", request = new_request(key, name, 0, size), 0, output = double(size))
    if (result$request[[REQUEST[["failed"]]]]) fail()
    result$output
  }

  # They are made apart from the problem's data, which would otherwise be saved with each of them.
  functions_of <- function(key, m) {
    n <- key[[KEY[["n"]]]]
    both <- evaluator(key, "value_and_subgradient", n + 1)
    second_derivatives <- evaluator(key, "hessian", n^2)
    list(
      value = evaluator(key, "value", 1),
      subgradient = evaluator(key, "subgradient", n),
      value_and_subgradient = function(x) {
        output <- both(x)
        list(f = output[[n + 1]], g = output[seq_len(n)])
      },
      hessian = function(x) `dim<-`(second_derivatives(x), c(n, n)),  # symmetric, so it needs no transposed copy
      partials = evaluator(key, "partials", m),
      jacobian = array_evaluator(key, "jacobian", c(m, n)),
      hessians = array_evaluator(key, "hessians", c(m, n, n)),
      components = evaluator(key, "components", 2),
      component_subgradients = array_evaluator(key, "component_subgradients", c(2, n)),
      begin_run = function(label = NULL) {
        if (is.null(label)) label <- ""
        require_string(label, "a label is one string, such as \"BFGS\"")
        request <- call_library("begin_run", request = new_request(key, "start", 0, 0), label)$request
        if (request[[REQUEST[["failed"]]]]) fail()
        invisible()
      },
      close = function() {
        ask(key, "close", 0)
        invisible()
      }
    )
  }

  # ---- The class lvtest_problem ----

  # A plain list would complete a partial name, and answer an unknown one with NULL.
  field <- compiler::cmpfun(options = list(optimize = 3), function(x, name, ...) {
    found <- .subset2(x, name)
    if (is.null(found)) stop("a problem has no field '", name, "'; it has ", toString(names(x)), call. = FALSE)
    found
  })

  print_problem <- function(x, ...) {
    bounded <- sum(is.finite(x$bounds$lb) | is.finite(x$bounds$ub))
    writeLines(c(
      sprintf("lvtest problem %s (%s), edition %s", x$id, x$name, x$edition),
      sprintf("  n = %d, m = %d, bounded variables: %d, linear constraints: %d", x$n, x$m, bounded, nrow(x$linear$A)),
      sprintf("  f_opt = %.10g, f_published = %.10g, convex = %s", x$f_opt, x$f_published, x$convex)
    ))
    invisible(x)
  }

  # ---- Opening ----

  get_problem <- function(id, n = 0, edition = "corrected") {
    require_string(id, "an id is one string, such as \"hmm/3\" or \"polak6\"")
    require_string(edition, "an edition is one string, such as \"original\"")
    is_size <- is.numeric(n) && length(n) == 1 && isTRUE(n >= 0 && n <= .Machine$integer.max && n == round(n))
    if (!is_size) stop("n must be a whole number, such as 50", call. = FALSE)

    opened <- call_library("open", id, as.integer(n), edition,
                           key = integer(KEY[["length"]]), facts = double(length(FACTS)))
    key <- opened$key
    if (key[[KEY[["handle"]]]] == 0) fail()
    facts <- as.list(replace(opened$facts, is.nan(opened$facts), NA))
    names(facts) <- FACTS

    n <- key[[KEY[["n"]]]]
    rows <- seq_len(facts$rows)
    bounds <- ask(key, "bounds", 2 * n)
    linear <- ask(key, "linear", facts$rows * (2 + n))
    A <- matrix(linear[2 * facts$rows + seq_len(facts$rows * n)], ncol = n, byrow = TRUE)
    data <- list(
      id = text_of("id", key[[KEY[["index"]]]]),
      name = text_of("name", key[[KEY[["index"]]]]),
      edition = edition,
      n = n,
      m = as.integer(facts$m),
      absolute = facts$absolute == 1,
      convex = facts$convex == 1,
      f_opt = facts$f_opt,
      f_published = facts$f_published,
      x0 = ask(key, "start", n),
      bounds = list(lb = bounds[1:n], ub = bounds[n + 1:n]),
      linear = list(A = A, lb = linear[rows], ub = linear[facts$rows + rows])
    )
    structure(c(functions_of(key, facts$m), data), class = "lvtest_problem")
  }

  ids_in <- function(collection) {
    require_string(collection, "a collection is a string, such as \"test19\"")
    listed <- call_library("list", collection, first = 0L, count = 0L)
    if (listed$count == 0) fail()
    vapply(listed$first + seq_len(listed$count) - 1L, text_of, "", what = "id")
  }

  get_problems <- function(..., edition = "corrected") {
    collections <- if (...length() == 0) "" else c(...)
    ids <- unlist(lapply(collections, ids_in), use.names = FALSE)
    sapply(ids, get_problem, edition = edition, simplify = FALSE)
  }

  load_library()
  get_problem
})

lvtest_problems <- environment(lvtest_get)$get_problems
