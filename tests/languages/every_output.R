# See tests/handles/every_output.py.
cases <- read.table("cases.txt", col.names = c("id", "n", "count"))
points <- file("points.bin", "rb")
output <- file("output.bin", "wb")
put <- function(...) for (each in list(...)) writeBin(as.double(aperm(as.array(each))), output)
for (k in seq_len(nrow(cases))) {
  p <- lvtest_get(cases$id[k], cases$n[k])
  put(c(p$n, p$m, p$absolute, nrow(p$linear$A)))
  put(p$convex, p$f_opt, if (is.na(p$f_published)) -1e9 else p$f_published)
  put(p$x0, p$bounds$lb, p$bounds$ub, p$linear$A, p$linear$lb, p$linear$ub)
  for (i in seq_len(cases$count[k])) {
    x <- readBin(points, "double", p$n)
    put(p$value(x))
    both <- p$value_and_subgradient(x)
    put(both$f, both$g, p$subgradient(x))
    put(p$partials(x), p$jacobian(x))
    if (startsWith(p$id, "dc")) put(p$components(x), p$component_subgradients(x))
  }
  if (p$n <= 50) put(p$hessian(x), p$hessians(x))
}
close(output)
writeLines(sapply(lvtest_problems(), function(p) paste(p$id, p$name)), "names.txt")
