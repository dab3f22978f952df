source(file.path(system("lvtest config --bindings", intern = TRUE), "r", "lvtest.R"))

p <- lvtest_get("hmm/3", 50)
fit <- optim(p$x0, p$value, p$subgradient, method = "BFGS")
