source(file.path(system("lvtest config --bindings", intern = TRUE), "r", "lvtest.R"))

for (p in lvtest_problems("test19")) {
  for (method in c("Nelder-Mead", "BFGS")) {
    p$begin_run(method)
    fit <- optim(p$x0, p$value, p$subgradient, method = method, control = list(maxit = 2000))
    cat(p$name, method, fit$value - p$f_opt, "\n")
  }
}
