"""What all the methods share: evaluation and counting, differences, and the quadratic programme.

Throughout the solvers, a "piece" is one of the functions whose maximum is the objective F. The "metric" is the
quasi-Newton approximation of the Hessian, and QP stands for quadratic programme.
"""
