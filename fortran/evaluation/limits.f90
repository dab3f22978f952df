!> The largest violation of a point's bounds and linear constraints.
module lvtest_limits
  use, intrinsic :: iso_c_binding, only: c_int
  use lvtest_base, only: dp, i8, nan, is_nan
  use lvtest_problem, only: problem_t, setup_t, test22, max_n, max_rows
  use lvtest_registry, only: report_setup
  implicit none(type, external)
  private
  public :: violations, report_limits

contains

  !> `limits` holds a lower and an upper bound for each of nb variables, where nb is 0 or n, and then for each of
  !> nc rows its lower and upper limit and its n coefficients. The violation is NaN if x or a row is.
  pure subroutine violations(n, nb, nc, limits, points, x, worst) bind(c, name="lvtest_violations")
    integer(c_int), intent(in) :: n, nb, nc, points
    real(dp), intent(in) :: limits(2_i8*nb + nc*(n + 2_i8)), x(n, points)
    real(dp), intent(out) :: worst(points)

    integer :: i, k
    integer(i8) :: at

    do k = 1, points
      worst(k) = merge(nan, 0.0_dp, any(is_nan(x(:, k))))
      do i = 1, nb
        call update_violation(worst(k), x(i, k), limits(2*i - 1), limits(2*i))
      end do
      do i = 1, nc
        at = 2_i8*nb + (i - 1)*(n + 2_i8)
        call update_violation(worst(k), sum(limits(at + 3:at + 2 + n)*x(:, k)), limits(at + 1), limits(at + 2))
      end do
    end do
  end subroutine violations

  !> The published constraints of a problem, in the form that `violations` takes. Only TEST22 has any.
  pure subroutine report_limits(p, nb, nc, limits) bind(c, name="lvtest_report_limits")
    type(problem_t), intent(in) :: p
    integer(c_int), intent(out) :: nb, nc
    real(dp), intent(inout) :: limits(2*max_n + max_rows*(max_n + 2))

    type(setup_t) :: s
    integer :: i

    nb = 0
    nc = 0
    if (p%collection /= test22) return
    s = report_setup(p)
    nb = p%n
    nc = s%nc
    limits(:2*nb + nc*(p%n + 2)) = [(s%xl(i), s%xu(i), i=1, nb), (s%cl(i), s%cu(i), s%cg(:p%n, i), i=1, nc)]
  end subroutine report_limits

  pure subroutine update_violation(worst, value, lower, upper)
    real(dp), intent(inout) :: worst
    real(dp), intent(in) :: value, lower, upper

    if (is_nan(value)) worst = nan
    if (value < lower .and. lower - value > worst) worst = lower - value
    if (value > upper .and. value - upper > worst) worst = value - upper
  end subroutine update_violation

end module lvtest_limits
