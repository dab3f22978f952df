!> F on a batch, for a problem of the report in edition `corrected`.
!>
!> specialised.c calls this with constant arguments, and the compiler makes one copy for each problem.
module lvtest_report_values
  use, intrinsic :: iso_c_binding, only: c_int
  use lvtest_base, only: dp, i8, largest
  use lvtest_problem, only: problem_t, test06, test19, corrected, max_m
  use lvtest_registry, only: report_problem
  use lvtest_test06, only: test06_pieces
  use lvtest_test19, only: test19_pieces
  use lvtest_test22, only: test22_pieces
  implicit none(type, external)
  private
  public :: report_values

contains

  !> Does nothing, and returns 0, unless n is the problem's usual size.
  integer(c_int) function report_values(collection, next, n, points, x, f) bind(c, name="lvtest_values_of")
    integer(c_int), value :: collection, next, n, points
    real(dp), intent(in) :: x(n*int(points, i8))
    real(dp), intent(out) :: f(points)

    type(problem_t) :: p
    integer(i8) :: i
    real(dp) :: run(max_m)

    p = report_problem(collection, next, corrected)
    report_values = merge(1, 0, n == p%n)
    if (n /= p%n) return
    do i = 1, points
      select case (collection)
      case (test06)
        call test06_pieces(next, .false., p%n, x((i - 1)*p%n + 1:), 1, p%m, run)
      case (test19)
        call test19_pieces(next, .false., p%n, x((i - 1)*p%n + 1:), 1, p%m, run)
      case default
        call test22_pieces(next, .false., p%n, x((i - 1)*p%n + 1:), 1, p%m, run)
      end select
      f(i) = largest(p%m, run, p%absolute == 1)
    end do
  end function report_values

end module lvtest_report_values
