!> F and a subgradient of a scalable problem, by a route that reaches no other kernel: specialised.c inlines all of it.
module lvtest_scalable
  use, intrinsic :: iso_c_binding, only: c_int
  use lvtest_base, only: dp, nan, is_nan
  use lvtest_hmm, only: hmm, hmm_value
  use lvtest_problem, only: problem_t
  use lvtest_test29, only: test29, test29_value
  implicit none(type, external)
  private
  public :: scalable_subgradients

contains

  !> done is 0 for a problem of another collection.
  pure subroutine scalable_subgradients(p, points, x, f, g, done) bind(c, name="lvtest_scalable_subgradients")
    type(problem_t), intent(in) :: p
    integer(c_int), intent(in) :: points
    real(dp), intent(in) :: x(p%n, points)
    real(dp), intent(out) :: f(points), g(p%n, points)
    integer(c_int), intent(out) :: done

    integer :: i

    done = merge(1, 0, p%collection == hmm .or. p%collection == test29)
    do i = 1, done*points
      if (p%collection == hmm) call hmm_value(p%number, p%n, x(:, i), f(i), g(:, i))
      if (p%collection == test29) call test29_value(p%number, p%n, x(:, i), f(i), g(:, i))
      if (is_nan(f(i))) g(:, i) = nan
    end do
  end subroutine scalable_subgradients

end module lvtest_scalable
