!> The largest violation of a point's bounds and linear constraints.
module lvtest_limits
  use, intrinsic :: iso_c_binding, only: c_int
  use lvtest_base, only: dp, i8, nan, is_nan
  use lvtest_problem, only: problem_t, setup_t, test22
  use lvtest_registry, only: report_setup
  implicit none(type, external)
  private
  public :: violations, report_violation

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

  !> The same for one point of a problem of the report, where F is finite.
  pure real(dp) function report_violation(p, x) result(worst) bind(c, name="lvtest_report_violation")
    type(problem_t), intent(in) :: p
    real(dp), intent(in) :: x(p%n)

    integer :: i

    worst = merge(nan, 0.0_dp, any(is_nan(x)))
    if (p%collection /= test22) return
    block
      type(setup_t) :: s

      s = report_setup(p)
      do i = 1, p%n
        call update_violation(worst, x(i), s%xl(i), s%xu(i))
      end do
      do i = 1, s%nc
        call update_violation(worst, sum(s%cg(:p%n, i)*x), s%cl(i), s%cu(i))
      end do
    end block
  end function report_violation

  pure subroutine update_violation(worst, value, lower, upper)
    real(dp), intent(inout) :: worst
    real(dp), intent(in) :: value, lower, upper

    if (is_nan(value)) worst = nan
    if (value < lower .and. lower - value > worst) worst = lower - value
    if (value > upper .and. value - upper > worst) worst = value - upper
  end subroutine update_violation

end module lvtest_limits
