# See languages.py. The two sides alternate and the median ratio counts, as in timing.py.
source(file.path(Sys.getenv("BINDINGS"), "r", "lvtest.R"))

retyped <- list(
  "test19/1" = function(x) 100 * (x[2] - x[1]^2)^2 + (1 - x[1])^2,
  "test19/3" = function(x) max(x[1]^2 + x[2]^4, (2 - x[1])^2 + (2 - x[2])^2, 2 * exp(x[2] - x[1])),
  "test19/8" = function(x) -x[1] + 20 * max(x[1]^2 + x[2]^2 - 1, 0),
  "test19/11" = function(x) {
    f <- x[1]^2 + x[2]^2 + 2 * x[3]^2 + x[4]^2 - 5 * x[1] - 5 * x[2] - 21 * x[3] + 7 * x[4]
    f + 10 * max(0, sum(x^2) + x[1] - x[2] + x[3] - x[4] - 8,
                 x[1]^2 + 2 * x[2]^2 + x[3]^2 + 2 * x[4]^2 - x[1] - x[4] - 10,
                 x[1]^2 + x[2]^2 + x[3]^2 + 2 * x[1] - x[2] - x[4] - 5)
  },
  "test19/19" = function(x) max(x^2)
)

CALLS <- 10000
by_function <- function(f, x) for (k in seq_len(CALLS)) f(x)
by_field <- function(p, x) for (k in seq_len(CALLS)) p$value(x)

seconds <- function(loop, ...) {
  start <- Sys.time()
  loop(...)
  as.double(Sys.time() - start, units = "secs")
}

cat(sprintf("%-28s %12s %12s\n", "R: value / retyped", "f(x)", "p$value(x)"))
for (id in names(retyped)) {
  p <- lvtest_get(id)
  x <- p$x0 + 0.1
  theirs <- compiler::cmpfun(retyped[[id]])
  stopifnot(all.equal(theirs(x), p$value(x)))
  ratios <- replicate(21, c(seconds(by_function, p$value, x), seconds(by_field, p, x)) / seconds(by_function, theirs, x))
  cat(sprintf("%-28s %12.2f %12.2f\n", id, median(ratios[1, ]), median(ratios[2, ])))
}
