!> Routines for the C code of the link libraries and the Python extension. collections/problems.h declares them.
module lvtest_for_c
  use, intrinsic :: iso_c_binding, only: c_int
  use lvtest_base, only: dp
  use lvtest_editions, only: fit_capacity
  use lvtest_evaluation, only: objective
  use lvtest_problem, only: problem_t
  use lvtest_registry, only: report_problem
  implicit none(type, external)
  private
  public :: describe, values

contains

  !> A problem of the report, as initiation would choose it for a capacity of n variables.
  pure subroutine describe(collection, next, edition, capacity, p) bind(c, name="lvtest_describe")
    integer(c_int), intent(in) :: collection, next, edition, capacity
    type(problem_t), intent(out) :: p

    p = report_problem(collection, next, edition)
    call fit_capacity(p, capacity)
  end subroutine describe

  !> F at each point. Python reaches this through bindings/specialised.c.
  pure subroutine values(p, points, x, f) bind(c, name="lvtest_any_values")
    type(problem_t), intent(in) :: p
    integer(c_int), intent(in) :: points
    real(dp), intent(in) :: x(p%n, points)
    real(dp), intent(out) :: f(points)

    integer :: i

    do i = 1, points
      call objective(p, x(:, i), f(i))
    end do
  end subroutine values

end module lvtest_for_c
