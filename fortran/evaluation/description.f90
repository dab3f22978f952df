!> The sizes, start and constraints of a problem of the report, hmm, test29 or dc.
!> src/c/dispatch/problems.h declares these.
module lvtest_description
  use, intrinsic :: iso_c_binding, only: c_int
  use lvtest_base, only: dp, i8
  use lvtest_editions, only: fit_capacity
  use lvtest_problem, only: problem_t, allowed_t, setup_t, test06, test19, test22, corrected, free
  use lvtest_registry, only: report_problem, report_setup
  use lvtest_starts, only: extra_sizes, extra_start
  implicit none(type, external)
  private
  public :: describe, allowed_sizes, start_of, rows_of, bounds_of, linear_of

  real(dp), parameter :: infinity = transfer(int(z"7FF0000000000000", i8), 1.0_dp)

contains

  pure logical function is_of_report(collection)
    integer, intent(in) :: collection
    is_of_report = any(collection == [test06, test19, test22])
  end function is_of_report

  !> A problem of the report, as initiation would choose it for a capacity of n variables; or another with that n.
  pure subroutine describe(collection, next, edition, capacity, p) bind(c, name="lvtest_describe")
    integer(c_int), intent(in) :: collection, next, edition, capacity
    type(problem_t), intent(out) :: p

    if (is_of_report(collection)) then
      p = report_problem(collection, next, edition)
      call fit_capacity(p, capacity)
    else
      p = problem_t(collection=collection, number=next, edition=corrected, n=capacity, m=1, absolute=0)
    end if
  end subroutine describe

  !> All 0 if there is no such problem.
  pure subroutine allowed_sizes(collection, number, sizes) bind(c, name="lvtest_allowed_sizes")
    integer(c_int), intent(in) :: collection, number
    type(allowed_t), intent(out) :: sizes

    type(problem_t) :: usual, smallest

    if (is_of_report(collection)) then
      call describe(collection, number, corrected, huge(1), usual)
      call describe(collection, number, corrected, 0, smallest)
      sizes = allowed_t(usual=usual%n, least=smallest%n, most=usual%n, step=max(1, usual%n - smallest%n))
    else
      sizes = extra_sizes(collection, number)
    end if
  end subroutine allowed_sizes

  pure subroutine start_of(p, x) bind(c, name="lvtest_start_of")
    type(problem_t), intent(in) :: p
    real(dp), intent(out) :: x(p%n)

    type(setup_t) :: s

    if (is_of_report(p%collection)) then
      s = report_setup(p)
      x = s%x(:p%n)
    else
      call extra_start(p, x)
    end if
  end subroutine start_of

  !> The number of linear constraints.
  pure integer(c_int) function rows_of(p) bind(c, name="lvtest_rows_of")
    type(problem_t), intent(in) :: p

    type(setup_t) :: s

    if (p%collection == test22) s = report_setup(p)
    rows_of = s%nc
  end function rows_of

  pure subroutine bounds_of(p, lower, upper) bind(c, name="lvtest_bounds_of")
    type(problem_t), intent(in) :: p
    real(dp), intent(out) :: lower(p%n), upper(p%n)

    type(setup_t) :: s

    if (p%collection == test22) then
      s = report_setup(p)
      lower = with_infinity(s%xl(:p%n))
      upper = with_infinity(s%xu(:p%n))
    else
      lower = -infinity
      upper = infinity
    end if
  end subroutine bounds_of

  !> lower <= a' x <= upper, for a problem of TEST22 with so many rows.
  pure subroutine linear_of(p, rows, a, lower, upper) bind(c, name="lvtest_linear_of")
    type(problem_t), intent(in) :: p
    integer(c_int), value :: rows
    real(dp), intent(out) :: a(p%n, rows), lower(rows), upper(rows)

    type(setup_t) :: s

    s = report_setup(p)
    a = s%cg(:p%n, :rows)
    lower = with_infinity(s%cl(:rows))
    upper = with_infinity(s%cu(:rows))
  end subroutine linear_of

  elemental real(dp) function with_infinity(limit)
    real(dp), intent(in) :: limit
    with_infinity = merge(sign(infinity, limit), limit, abs(limit) >= free)
  end function with_infinity

end module lvtest_description
